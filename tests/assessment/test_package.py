"""The package's public names, and the codes of its notes."""

import ast
import pkgutil
import re
from pathlib import Path

from fishsim import assessment
from tests.scratch import ROOT


def test_no_submodule_hides_a_public_name():
    assert not {module.name for module in pkgutil.iter_modules(assessment.__path__)} & set(assessment.__all__)
    assert all(callable(getattr(assessment, name)) for name in assessment.__all__)


def test_each_code_is_a_literal_with_one_severity_and_is_documented():
    severities = {}
    for file in Path(assessment.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and (severity := getattr(node.func, "id", "")) in ("warning", "info"):
                code = ast.literal_eval(node.args[0])
                assert re.fullmatch(r"[a-z]+(_[a-z]+)*", code)
                assert severities.setdefault(code, severity) == severity, code
    assert set(severities.values()) == {"warning", "info"}
    pages = [ROOT / "docs" / f"{name}.md" for name in ("length-files", "estimators", "status")]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert [code for code in severities if f"`{code}`" not in manual] == []
