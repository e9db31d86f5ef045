"""The editor for a file's dialect."""

from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.editing.desktop import DesktopEditor
from upe_ref.formats.editing.editor import Editor
from upe_ref.formats.editing.gml import GmlEditor
from upe_ref.formats.editing.graphml import GraphMLEditor
from upe_ref.formats.editing.live import LiveEditor
from upe_ref.formats.editors.live import Live
from upe_ref.formats.graphml_reader import GraphML


def open_editor(diagram: Diagram) -> Editor | None:
    if diagram.format is Format.GML:
        return GmlEditor(diagram.document)
    if diagram.format is not Format.GRAPHML:
        return None
    file = GraphML(diagram.document)
    if not file.graphical:
        return GraphMLEditor(diagram.document, file)
    return (LiveEditor if isinstance(file.dialect, Live) else DesktopEditor)(diagram.document, file)
