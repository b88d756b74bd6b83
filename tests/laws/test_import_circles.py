"""No module of the shell imports itself by way of others, not even inside a function."""

from graphlib import TopologicalSorter

import grimp


def test_the_modules_can_be_put_in_order():
    graph = grimp.build_graph("reallocation", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # or CycleError, with the circle
    assert order.index("reallocation.files.json_fast") < order.index("reallocation.files.reader")
