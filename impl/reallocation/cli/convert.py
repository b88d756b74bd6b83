"""`realloc convert`."""

from dataclasses import replace

import click

from reallocation_spec.network import ANYWHERE

from ..data.text.quoting import printable
from ..files.json_output import instance_json
from ..findings.understanding import in_a_line
from ..instance import Instance, instance_of, model_of
from . import exits
from .options import emit, settle_notes, takes_instance, takes_rounds


@click.command("convert", context_settings={"allow_extra_args": True})  # to say what they are for
@takes_instance
@takes_rounds
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(instance: Instance, output: str | None) -> int:
    """Write the exact question that your files ask, as JSON.

    INSTANCE and its options are as for `realloc plan`. Planning the result, with no options,
    answers the same question. Read it when you doubt a verdict.

    \b
      realloc convert vms.csv --warehouses nodes.csv --targets wanted.csv -o instance.json
    """
    model = model_of(instance)
    cluster = model.cluster
    # JSON has no room for these doubts, so they are said now, of each place that a plan may use.
    places = frozenset[int]().union(*set(cluster.via))
    doubts = [note for v, note in model.notes_if_used if not places.isdisjoint((v, ANYWHERE))]
    lost = ["JSON cannot say that an item comes back, so check those moves against the tables"]
    notes = [f"this may hold of a plan: {note}" for note in doubts]
    settle_notes(notes + (lost if model.detour else []), shown=())
    # --via is for the items that move. On the others it would only earn a note.
    rows = zip(cluster.via, cluster.source, cluster.target, strict=True)
    via = tuple(own - model.via_for_all if here == there else own for own, here, there in rows)
    emit(instance_json(instance_of(replace(model, cluster=replace(cluster, via=via)))), output)
    if instance.read_as:
        click.echo(printable(f"Read as: {in_a_line(instance.read_as)}"), err=True)
    return exits.YES
