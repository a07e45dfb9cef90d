from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

def scan_numbers(
    text: str, tag: str, delimiter: str, width: int
) -> tuple[int, NDArray[np.int64], NDArray[np.uint8], str]: ...
def scan_words(
    text: str, delimiter: str, width: int
) -> tuple[int, NDArray[np.int32], list[str]]: ...
def print_rows(prefix: str, delimiter: str, columns: Sequence[NDArray[Any]]) -> bytes: ...
