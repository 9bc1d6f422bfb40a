import sys

import pytest

from fishsim.plugins import user_modules
from fishsim.tracking import reads


@pytest.fixture(autouse=True)
def forget_users_files(tmp_path):
    """A plan watches all that its process has loaded, so files that a test left changed would outdate later plans."""
    yield
    for file in [file for file in user_modules._loaded if file.is_relative_to(tmp_path)]:
        del reads.followed[user_modules._loaded.pop(file).recording]
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(f"{tmp_path}/"):
            del sys.modules[name]
