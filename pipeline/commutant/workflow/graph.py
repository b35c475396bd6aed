"""The graph of the tasks that must run to give some values."""

from collections.abc import Iterable

import networkx as nx

from commutant.workflow.options import Options
from commutant.workflow.tasks import Task


class TaskGraph:
    """Edges run from a task to those that use it, and a task leaves the graph once it has a value.

    So the ready tasks are the sources. Nothing behind a cached value enters the graph at all.
    """

    def __init__(self, targets: Iterable[Task], values: dict[str, str], options: Options) -> None:
        self._graph, self._values = nx.DiGraph(), values
        pending, edges = list(targets)[::-1], []
        while pending:
            task = pending.pop()
            if task.key in values or task.key in self._graph:
                continue
            if (value := options.cached(task)) is not None:
                values[task.key] = value
                continue
            self._graph.add_node(task.key, task=task)
            edges += [(source.key, task.key) for source in task.inputs]
            pending += reversed(task.inputs)
        self._graph.add_edges_from(edge for edge in edges if edge[0] in self._graph)
        self.ready = {key: self._task(key) for key, count in self._graph.in_degree if count == 0}

    def __len__(self) -> int:
        return len(self._graph)

    def in_order(self) -> list[Task]:
        return [self._task(key) for key in nx.topological_sort(self._graph)]

    def complete(self, task: Task, value: str) -> None:
        self._values[task.key] = value
        users = list(self._graph.successors(task.key))
        self._graph.remove_node(task.key)
        self.ready.update({key: self._task(key) for key in users if not self._graph.pred[key]})

    def _task(self, key: str) -> Task:
        task: Task = self._graph.nodes[key]["task"]
        return task
