from pathlib import Path
from typing import TypedDict, type_check_only

from ._center import Request
from ._native import Input
from ._settings import Progress, Settings
from ._source import StrPath

__all__ = ["picture", "save", "save_cgshop", "save_mesh", "solve"]

@type_check_only
class Outcome(TypedDict):
    json: str
    seconds: float
    warnings: list[str]
    raised: BaseException | None

def solve(
    input: Input, request: Request, settings: Settings, progress: Progress | None
) -> Outcome: ...
def save(input: Input, json: str, path: StrPath) -> None: ...
def save_cgshop(input: Input, json: str, path: StrPath) -> None: ...
def save_mesh(
    input: Input, json: str, path: StrPath, to: str | None
) -> tuple[list[Path], list[str]]: ...
def picture(input: Input, json: str, html: bool) -> str: ...
