# A small window from which the files named as arguments can be dragged, as from a file manager.
import pathlib
import sys

import gi

gi.require_version('Gtk', '3.0')
from gi.repository import Gdk, Gtk

uris = [pathlib.Path(path).as_uri() for path in sys.argv[1:]]
handle = Gtk.EventBox()
handle.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
handle.drag_source_add_uri_targets()
handle.connect('drag-data-get', lambda _widget, _context, data, *_rest: data.set_uris(uris))

window = Gtk.Window(title='Drag source', decorated=False, default_width=60, default_height=60)
window.add(handle)
window.set_keep_above(True)
window.move(0, 0)
window.show_all()
Gtk.main()
