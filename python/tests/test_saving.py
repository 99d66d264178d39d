import os

import presume
import pytest


@pytest.fixture
def draft(tmp_path):
    file = tmp_path / "draft.ltl"
    file.write_text("G F i\n")
    return file


def test_saving_keeps_the_owner_the_mode_and_the_links(draft):
    owner = (1234, 1235) if os.getuid() == 0 else (os.getuid(), os.getgid())
    os.chown(draft, *owner)
    draft.chmod(0o640)
    twin = draft.with_name("twin")
    os.link(draft, twin)
    repaired = presume.load(draft).analyse().repairs[0].apply()
    repaired.save(draft)
    status = draft.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o640)
    assert twin.read_bytes() == repaired.source != b"G F i\n"


def test_a_read_only_file_a_missing_folder_and_an_import_are_refused(draft, tmp_path):
    draft.chmod(0o444)
    library = tmp_path / "lib.spectra"
    library.write_text("spec Lib")
    spec = presume.parse('import "lib.spectra" spec A', name=str(tmp_path / "a.spectra"))
    with pytest.raises(PermissionError):
        spec.save(draft)
    with pytest.raises(FileNotFoundError):
        spec.save(tmp_path / "missing" / "a")
    with pytest.raises(OSError, match="imports"):
        spec.save(library)
    assert (draft.read_text(), library.read_text()) == ("G F i\n", "spec Lib")


def test_an_edit_made_after_loading_is_kept_unless_forced(draft):
    spec = presume.load(draft)
    spec.analyse().repairs[0].apply().save(draft)
    spec.save(draft)
    draft.write_text("G F i # mine\n")
    with pytest.raises(OSError, match="changed"):
        spec.save(draft)
    assert "mine" in draft.read_text()
    spec.save(draft, force=True)
    assert draft.read_text() == "G F i\n"


def test_a_descriptor_is_written_where_it_stands(tmp_path):
    with open(tmp_path / "log", "wb", buffering=0) as log:
        log.write(b"before ")
        presume.parse("G o").save(f"/dev/fd/{log.fileno()}")
        log.write(b" after")
    assert (tmp_path / "log").read_text() == "before G o after"
