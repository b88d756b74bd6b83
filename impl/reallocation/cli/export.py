"""`realloc export`."""

from pathlib import Path

import click

from ..audit import check
from ..data.text.quoting import counted, printable
from ..errors import InputError
from ..files.options import Options
from ..files.reader import Reader
from ..systems import SYSTEMS
from ..systems.batches import fault_of, rounds_of, write_rounds
from ..systems.origin import origin_of
from . import exits
from .options import emit, show_note, source_of


@click.command("export")
@click.argument("system", type=click.Choice(list(SYSTEMS), case_sensitive=False), metavar="SYSTEM")
@click.argument("instance_file", metavar="INSTANCE")
@click.argument("plan_file", metavar="PLAN")
@click.option(
    "-o",
    "--output",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Write the files here. It must hold no rounds of another plan.",
)
@click.option("--encoding", metavar="NAME", help="The encoding of text that is not UTF-8.")
def command(
    system: str, instance_file: str, plan_file: str, folder: Path, encoding: str | None
) -> int:
    """Check a plan, and write it as a system's own commands.

    SYSTEM is opensearch, elasticsearch, kafka, proxmox or rvtools. INSTANCE is what `realloc
    import` wrote, or what `realloc convert` made of that. Each round of PLAN becomes one file, or
    each move if it has no rounds. No cluster is contacted.

    Exits 0 if the files were written, 1 if the plan is wrong, and 2 on bad input.
    """
    exporter = SYSTEMS[system]
    reader, source = Reader(Options(encoding), show_note), source_of(instance_file)
    instance = reader.instance(source)
    origin = origin_of(instance, exporter.NAME, source.name)
    answer = reader.answer(source_of(plan_file), instance)
    if not answer.feasible:
        raise InputError(f"{printable(plan_file)}: the answer is {answer.verdict}, and has no plan")
    audit = check(instance, answer)
    for note in audit.notes:
        if note not in instance.notes + answer.notes:
            show_note(note)
    rounds = rounds_of(instance, answer) if audit else []
    if fault := fault_of(origin, rounds) if audit else audit.message:
        emit(f"Wrong: {fault}.\nNothing was written.\n", None)
        return exits.NO
    paths = write_rounds(folder, list(exporter.scripts(origin, rounds)), exporter.SUFFIX)
    if not paths:
        emit("The plan holds, and has no moves. Nothing was written.\n", None)
        return exits.YES
    names = " to ".join(dict.fromkeys(printable(str(path)) for path in (paths[0], paths[-1])))
    moves, files = counted(len(answer.moves), "move"), counted(len(paths), "file")
    emit(f"The plan holds: {moves} in {files}, {names}.\n{exporter.HOW_TO_RUN}\n", None)
    if (most := max(map(len, rounds))) > 1:
        emit(f"Up to {most:,} moves run at once. For fewer, plan with --max-parallel N.\n", None)
    return exits.YES
