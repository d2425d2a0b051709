"""Data frames and graphs, copied into the plain lists that the solver reads."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ._cells import Cell, cell, cells, is_instance, label
from ._errors import InputError, warn


@dataclass
class Units:
    """Each list but those of the edges has an entry for each row or node."""

    name: str
    # The index or the nodes, as given.
    keys: list[Hashable]
    ids: list[Cell]
    columns: list[tuple[str, list[Cell]]]
    geometries: list[bytes | None] | None = None
    crs: str | None = None
    edges: list[tuple[int, int]] | None = None
    shared_lengths: list[Cell] = field(default_factory=list)
    # Of a graph that GerryChain has renumbered: the nodes that it had before.
    original_keys: list[Hashable] | None = None


def units_of(data: Any) -> Units:
    if is_instance(data, "pandas", "DataFrame"):
        return _of_frame(data)
    if is_instance(data, "networkx", "Graph"):
        return _of_networkx(data)
    if hasattr(data, "is_nx_graph"):
        return _of_networkx(data.get_nx_graph()) if data.is_nx_graph() else _of_rustworkx(data)
    # Before version 1, GerryChain's frozen graph is a wrapper.
    if is_instance(data, "gerrychain.graph.graph", "FrozenGraph"):
        return units_of(data.graph)
    raise TypeError(
        "expected a path, a GeoDataFrame, or a NetworkX or GerryChain graph, "
        f"not {type(data).__name__}"
    )


def _of_frame(frame: Any) -> Units:
    index, name = frame.index, type(frame).__name__
    if not index.is_unique:
        repeated = index[index.duplicated()].tolist()[0]
        raise InputError(f"{name}: the index has {repeated!r} twice; call reset_index() first")
    columns = [
        (str(column), cells(values.tolist()))
        for column, values in frame.items()
        if values.dtype.name != "geometry"
    ]
    for position, level in enumerate(index.names):
        if level is not None and level not in frame.columns and level != "id":
            columns.append((str(level), cells(index.get_level_values(position).tolist())))
    keys = index.tolist()
    units = Units(name, keys, _ids(keys), columns)
    if is_instance(frame, "geopandas", "GeoDataFrame") and hasattr(frame, "geometry"):
        _add_shapes(units, frame.geometry.values, frame.crs)
    return units


def _of_networkx(graph: Any) -> Units:
    if graph.is_directed():
        warn(["graph: the directions of its edges are ignored"])
        graph = graph.to_undirected(as_view=True)
    nodes = list(graph.nodes)
    rows = [graph.nodes[node] for node in nodes]
    return _of_nodes(graph, nodes, nodes, rows, list(graph.edges(data="shared_perim")))


def _of_rustworkx(graph: Any) -> Units:
    """The graph of a GerryChain Partition, whose nodes are numbers of its own."""
    inner = graph.get_rx_graph()
    nodes = list(inner.node_indices())
    originals = [graph.original_nx_node_id_for_internal_node_id(node) for node in nodes]
    edges = [(u, v, data.get("shared_perim")) for u, v, data in inner.weighted_edge_list()]
    units = _of_nodes(graph, nodes, originals, [inner[node] for node in nodes], edges)
    units.original_keys = originals
    return units


def _of_nodes(
    graph: Any,
    nodes: list[Hashable],
    originals: list[Hashable],
    rows: list[dict[Hashable, Any]],
    edges: list[tuple[Hashable, Hashable, Any]],
) -> Units:
    names = dict.fromkeys(name for row in rows for name in row)
    values = {name: [row.get(name) for row in rows] for name in names}
    shapes, crs = None, None
    if any(is_instance(each, "shapely", "Geometry") for each in values.get("geometry", [])):
        shapes = values.pop("geometry")
    # GerryChain keeps the polygons, with their coordinate system, on the graph itself.
    series = getattr(graph, "geometry", None)
    if series is not None and is_instance(series, "geopandas", "GeoSeries"):
        by_node = dict(series.items())
        if all(node in by_node for node in originals):
            shapes, crs = [by_node[node] for node in originals], series.crs

    columns = [(str(name), cells(column)) for name, column in values.items()]
    units = Units("graph", nodes, _ids(nodes), columns)
    position = {node: row for row, node in enumerate(nodes)}
    units.edges = [(position[u], position[v]) for u, v, _ in edges]
    units.shared_lengths = cells([length for _, _, length in edges])
    if shapes is not None:
        shapes = [each if is_instance(each, "shapely", "Geometry") else None for each in shapes]
        _add_shapes(units, shapes, crs)
    return units


def _add_shapes(units: Units, shapes: Any, crs: Any) -> None:
    import shapely

    units.geometries = shapely.to_wkb(shapes, output_dimension=2).tolist()
    if crs is not None:
        code = crs.to_epsg(min_confidence=100)
        units.crs = f"EPSG:{code}" if code else crs.to_wkt("WKT1_GDAL")


def _ids(keys: list[Hashable]) -> list[Cell]:
    """The keys as files and messages name them. Those that would read alike are numbered."""
    if all(type(key) is int for key in keys):
        return [*keys]  # type: ignore[list-item]
    plain = [str(key) if isinstance(key, tuple) else cell(key) for key in keys]
    plain = [each if isinstance(each, int | str) else str(each) for each in plain]
    texts = {label(each) for each in plain} - {"", "NaN"}
    if len(texts) == len(keys):
        return plain
    return [f"{key!r} (row {row})" for row, key in enumerate(keys)]
