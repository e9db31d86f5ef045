"""Writing data for yEd Live and yFiles 3, in the namespaces that the document already uses."""

from copy import deepcopy
from itertools import count
from xml.etree.ElementTree import Element, SubElement

from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.editors.document import Document
from upe_ref.formats.editors.keys import Keys
from upe_ref.formats.editors.live import Live, Outfit, roles, view_key
from upe_ref.formats.editors.looks import Box, Node
from upe_ref.formats.editors.xaml import EXTENSION, kind
from upe_ref.formats.rounding import decimal, pair
from upe_ref.formats.xml_tree import attribute, tag
from upe_ref.model.numbers import Point

_COMMON = "http://www.yworks.com/xml/yfiles-common/"
_DOT = Point(10, 10)


class LivePen:
    def __init__(self, document: Document, keys: Keys) -> None:
        self._document, self._keys, self.live = document, keys, Live(document)
        self._names = {role: document.name(key) for key, role in roles(document).items()}
        self.y, self.x = self._namespace("y", ""), self._namespace("x", "markup/")
        styles = (uri for uri in self.live.xaml.namespaces.values() if "yfiles-for-html/" in uri)
        self.styles = next((f"{{{uri}}}" for uri in styles if uri.endswith("/xaml")), None)
        self._sizes: dict[Element, Point] = {}
        self._imported: dict[str, str] = {}
        self._fresh = (key for key in map(str, count(1)) if key not in self.live.xaml.shared)

    def dress(self, item: Element, label: str | None, colour: str, native: object) -> bool:
        """Give an item a look if it has none. Returns whether it got the bigger graph's, ``native``."""
        own = {role for role, data in self.live.parts(item).items() if tag(data) == "data"}
        if own:
            return False
        if isinstance(native, Outfit) and self.take(item, native):
            own = {role for role in ("Labels", "Style") if len(native.parts.get(role, ()))}
            if native.size and "Style" in own:
                self._sizes[item] = native.size
        kept = "Style" in own
        if label and "Labels" not in own:
            text = SubElement(SubElement(self.holder(item, "Labels"), self.x + "List"), self.y + "Label")
            SubElement(text, self.y + "Label.Text").text = label
        if self.styles and not kept and tag(item) == "node":
            SubElement(
                self.holder(item, "Style"), self.styles + "ShapeNodeStyle", shape="ELLIPSE", fill=colour
            )
        elif self.styles and not kept:
            self.polyline(self.holder(item, "Style"), self.styles, colour)
        return kept

    def take(self, item: Element, outfit: Outfit) -> bool:
        """Give an item the labels and the style that it has in another file, if the two versions agree."""
        if agree := self._adopt(outfit):
            for role in [role for role in ("Labels", "Style") if len(outfit.parts.get(role, ()))]:
                self.holder(item, role).extend(self._copy(part, outfit) for part in outfit.parts[role])
        return agree

    def place(self, node: Element, place: Point) -> None:
        shown = self.live.node(node, Node(""))
        box = Box(place, self._sizes.get(node) or (shown.box.size if shown.box else _DOT))
        corner = box.corner()
        if shown.closed:
            olds = self.live.xaml.items(self.live.parts(node).get("ViewState"))[:1]
            state = self.state(node, "FolderNodeState", "c|view")
            state.extend(part for old in olds for part in old if not tag(part).endswith(".Layout"))
            state.set("Layout", f"{pair(corner)},{pair(box.size)}")
            return
        numbers = (decimal(value, point.w) for point in (corner, box.size) for value in point[:2])
        rectangle = dict(zip(("X", "Y", "Width", "Height"), numbers, strict=True))
        self.holder(node, "Geometry")[:] = [Element(self.y + "RectD", rectangle)]

    def route(self, edge: Element, bends: list[Point], ends: tuple[Node, Node], turned: bool) -> None:
        """``turned`` says that source and target have changed places."""
        style = self.live.xaml.content(self.live.parts(edge).get("Style"))
        if isinstance(style, Element) and (turned or kind(style) != "PolylineEdgeStyle"):
            self.polyline(self.holder(edge, "Style"), self.styles or style.tag.removesuffix(tag(style)))
        listed = Element(self.x + "List")
        listed.extend(Element(self.y + "Bend", Location=pair(mirrored(bend))) for bend in bends)
        self.holder(edge, "Geometry")[:] = [listed]
        if any(end.closed for end in ends):
            state = self.state(edge, "FoldingEdgeState", view_key(*ends))
            SubElement(state, self.y + "FoldingEdgeState.Bends").extend(listed)
            if (holder := self.live.parts(edge).get("Style")) is not None:
                SubElement(state, self.y + "FoldingEdgeState.Style").extend(holder)

    def polyline(self, holder: Element, namespace: str, colour: str = "#000000") -> None:
        holder[:] = [style := Element(namespace + "PolylineEdgeStyle")]
        if namespace == self.styles:
            style.set("stroke", colour)
            arrow = SubElement(style, namespace + "PolylineEdgeStyle.targetArrow")
            SubElement(arrow, namespace + "Arrow", type="TRIANGLE", fill=colour)

    def state(self, item: Element, name: str, key: str) -> Element:
        """A new view state, in place of any with that key."""
        holder, states = self.holder(item, "ViewState"), Element(self.y + "ViewState")
        states.extend(old for old in self.live.xaml.items(holder) if attribute(old, "Key") != key)
        states.insert(0, state := Element(self.y + name, {self.x + "Key": key}))
        holder[:] = [states]
        return state

    def holder(self, item: Element, role: str) -> Element:
        role = role if role == "SharedData" else tag(item).capitalize() + role
        uri = f"{_COMMON}2.0/{'folding/1.1/' if role.endswith('ViewState') else ''}{role}"
        holder = self._keys.holder(
            item, self._names.get(role, role), {"attr.name": role, self.y + "attr.uri": uri}
        )
        self.live.roles[holder.attrib["key"]] = role
        return holder

    def _namespace(self, prefix: str, path: str) -> str:
        known = (uri for uri in self.live.xaml.namespaces.values() if uri[:-3] == _COMMON + path)
        uri = next(known, None)
        if uri is None:
            self._document.root.attrib.setdefault(f"xmlns:{prefix}", uri := f"{_COMMON}{path}3.0")
        return f"{{{uri}}}"

    def _adopt(self, outfit: Outfit) -> bool:
        """Declare the prefixes of the bigger graph, unless they are of another version of yFiles."""
        declared = {f"xmlns:{prefix}": uri for prefix, uri in outfit.namespaces.items() if prefix}
        if agree := all(self._document.root.get(name, uri) == uri for name, uri in declared.items()):
            self._document.root.attrib |= declared
        return agree

    def _copy(self, element: Element, outfit: Outfit) -> Element:
        """The shared resources that it refers to come along, each once, under fresh keys."""
        waiting = [copy := deepcopy(element)]
        while waiting:
            for part in waiting.pop().iter():
                for name, value in part.items():
                    found = EXTENSION.fullmatch(value)
                    key = (
                        value if name == "ResourceKey" else found[2] if found and found[1][0] == "G" else None
                    )
                    if key is None or key not in outfit.shared:
                        continue
                    if key not in self._imported:
                        self._imported[key] = next(self._fresh)
                        waiting.append(self._share(deepcopy(outfit.shared[key]), self._imported[key]))
                    before, _, after = value.rpartition(key)
                    part.set(name, before + self._imported[key] + after)
        return copy

    def _share(self, resource: Element, key: str) -> Element:
        xaml = self.live.xaml
        if not xaml.pools:
            xaml.pools.append(
                SubElement(self.holder(self._document.root, "SharedData"), self.y + "SharedData")
            )
        resource.set(next(name for name in resource.attrib if name.rpartition("}")[2] == "Key"), key)
        xaml.pools[0].append(resource)
        xaml.shared[key] = resource
        return resource
