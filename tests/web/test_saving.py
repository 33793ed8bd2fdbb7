"""Nothing on disk is lost to a save."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from kupon import KuponError
from kupon.web.folder import Folder
from support import THREE_YEARS


def test_a_file_that_changed_is_overwritten_only_by_one_who_has_seen_the_change(server):
    path = server.folder / "a.terms"
    opened = server.post("save", name="a.terms", text="one\n").json["version"]
    stamp = path.stat()
    path.write_text("two\n")
    os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    for version in ("", opened):
        reply = server.post("save", name="a.terms", text="mine\n", version=version)
        assert (reply.status, reply.json["difference"]) == (409, ["-two", "+mine"])
    assert path.read_text() == "two\n"
    server.post("save", name="a.terms", text="mine\n", version=reply.json["version"])
    assert path.read_text() == "mine\n"


def test_a_file_that_was_deleted_does_not_come_back_unasked(server):
    version = server.post("save", name="a.terms", text="one").json["version"]
    (server.folder / "a.terms").unlink()
    assert server.post("save", name="a.terms", text="two", version=version).status == 409


def test_of_tabs_that_save_at_once_one_wins(server):
    version = server.post("save", name="a.terms", text="").json["version"]

    def save(text):
        return server.post("save", name="a.terms", text=text, version=version).status

    with ThreadPoolExecutor(6) as pool:
        statuses = dict(zip("abcdef", pool.map(save, "abcdef"), strict=True))
    assert sorted(statuses.values()) == [200] + [409] * 5
    assert statuses[(server.folder / "a.terms").read_text()] == 200


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16"])
def test_a_file_keeps_its_encoding_and_its_line_ends(server, encoding):
    path = server.folder / "Ромашка №1.terms"
    path.write_bytes("облигация «Ромашка»\r\nноминал 1000 руб\r\n".encode(encoding))
    opened = server.post("open", name=path.name).json
    assert opened["text"] == "облигация «Ромашка»\nноминал 1000 руб\n"
    server.post("save", name=path.name, version=opened["version"], text=opened["text"] + "# да\n")
    assert path.read_bytes().decode(encoding).endswith("1000 руб\r\n# да\r\n")


def test_a_letter_that_the_old_encoding_lacks_is_kept(server):
    (server.folder / "a.terms").write_bytes("облигация «Ромашка»\n".encode("cp1251"))
    version = server.post("open", name="a.terms").json["version"]
    server.post("save", name="a.terms", version=version, text="# 𝑵𝒐𝒎 ₽\n")
    assert server.post("open", name="a.terms").json["text"] == "# 𝑵𝒐𝒎 ₽\n"


def test_a_save_that_fails_leaves_the_file_whole(tmp_path, monkeypatch):
    (tmp_path / "a.terms").write_text(THREE_YEARS)
    folder = Folder(tmp_path)

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(KuponError):
        folder.save("a.terms", "new", folder.read("a.terms").version)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("a.terms", THREE_YEARS)]
