"""The graph of the tasks that must run to give some values."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from commutant.workflow.options import Options
from commutant.workflow.spool import Values
from commutant.workflow.tasks import Task

if TYPE_CHECKING:
    import networkx as nx


class TaskGraph:
    """Edges run from a task to those that use it, and a task leaves the graph once it has a value.

    So the ready tasks are the sources. Nothing behind a cached value enters the graph at all.
    """

    def __init__(self, targets: Iterable[Task], values: Values, options: Options) -> None:
        self._tasks, self._values = dict[str, Task](), values
        pending = list(targets)[::-1]
        while pending:
            task = pending.pop()
            if task.key in values or task.key in self._tasks:
                continue
            if (value := options.cached(task)) is not None:
                values[task.key] = value
                continue
            self._tasks[task.key] = task
            pending += reversed(task.inputs)
        self.ready = {key: task for key, task in self._tasks.items() if not self._awaited(task)}
        self._graph = self._digraph() if len(self.ready) < len(self._tasks) else None

    def __len__(self) -> int:
        return len(self._tasks)

    def in_order(self) -> list[Task]:
        import networkx as nx

        return [self._tasks[key] for key in nx.topological_sort(self._digraph())]

    def complete(self, task: Task, value: str) -> None:
        self._values[task.key] = value
        del self._tasks[task.key]
        if (graph := self._graph) is not None:
            users = list(graph.successors(task.key))
            graph.remove_node(task.key)
            self.ready.update({key: self._tasks[key] for key in users if not graph.pred[key]})

    def _awaited(self, task: Task) -> list[str]:
        return [source.key for source in task.inputs if source.key in self._tasks]

    def _digraph(self) -> "nx.DiGraph[str]":
        import networkx as nx  # Only where there are edges: it takes longer than a small task.

        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self._tasks)
        graph.add_edges_from((s, key) for key, t in self._tasks.items() for s in self._awaited(t))
        return graph
