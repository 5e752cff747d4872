import flipdist
from conftest import ROOT


def test_a_header_of_pandas_is_no_flip():
    folder = ROOT / "data/files/flips-pandas-header"
    instance = flipdist.read(*(folder / name for name in ("p.txt", "s.txt", "t.txt")))
    assert flipdist.verify(instance, solution=folder / "f.txt").valid
