"""Checks that an installed kupon serves the whole page. Usage: python installed.py EXAMPLES"""

import sys
from pathlib import Path

from served import Served

SCRIPTS = Path(__file__).parents[2] / "dsl" / "web" / "static"

with Served(sys.argv[1]) as server:
    for path in ("/", "/static/report.css", *(f"/static/{f.name}" for f in SCRIPTS.iterdir())):
        assert server.send(path).status == 200, path
    text = server.post("open", name="garant-invest-002p-10.terms").json["text"]
    assert "598,56" in server.edit(text, view="changes", lang="ru")["html"]
