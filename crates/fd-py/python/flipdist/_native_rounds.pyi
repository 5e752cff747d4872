from typing import TypedDict, type_check_only

from ._native import Input
from ._settings import Progress, Settings
from ._source import StrPath

__all__ = ["export", "picture", "save", "solve"]

@type_check_only
class Outcome(TypedDict):
    json: str
    stopped: str | None
    seconds: float
    raised: BaseException | None

def solve(
    input: Input, pair: tuple[int, int], settings: Settings, progress: Progress | None
) -> Outcome: ...
def save(input: Input, json: str, path: StrPath) -> None: ...
def picture(input: Input, pair: tuple[int, int], json: str, html: bool) -> str: ...
def export(
    input: Input,
    pair: tuple[int, int],
    json: str,
    paths: tuple[StrPath, StrPath | None],
    settings: Settings,
) -> None: ...
