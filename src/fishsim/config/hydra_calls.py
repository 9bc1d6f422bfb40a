"""Calls Hydra's compose API on configs that are held in memory.

Hydra's state is global to a process. Where the caller uses Hydra too, this file is run as a script in a process of
its own, which is why it imports nothing of fishsim's and speaks JSON.
"""

import json
import subprocess
import sys
from functools import lru_cache
from typing import Any, ClassVar

from hydra import compose, initialize
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.object_type import ObjectType
from hydra.core.plugins import Plugins
from hydra.errors import HydraException
from hydra.plugins.config_source import ConfigResult, ConfigSource
from hydra.version import VersionBase
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

_PRIMARY = "_fishsim_primary"
# These hold Hydra's own settings for running jobs, and loading them would be half the time that composing takes.
_UNUSED_GROUPS = ("output", "launcher", "sweeper", "help", "hydra_help", "hydra_logging", "job_logging", "env")
_HYDRAS_RESOLVERS = ("now", "hydra", "python_version")


class CompositionError(Exception):
    """Hydra's own message on configs that it cannot compose."""


class MemorySource(ConfigSource):
    """A config source plugin. `configs` has each config's `package` header and `content`, by its path."""

    configs: ClassVar[dict[str, dict[str, Any]]] = {}

    @staticmethod
    def scheme() -> str:
        return "fishsim"

    def available(self) -> bool:
        return True

    def is_config(self, config_path: str) -> bool:
        return config_path in self.configs

    def is_group(self, config_path: str) -> bool:
        return any(path.startswith(f"{config_path}/") for path in self.configs)

    def load_config(self, config_path: str) -> ConfigResult:
        config = self.configs[config_path]
        header = {"package": config["package"]}
        return ConfigResult(self.provider, self.full_path(), OmegaConf.create(config["content"]), header)

    def list(self, config_path: str, results_filter: ObjectType | None) -> list[str]:
        paths = (path.rpartition("/") for path in self.configs if results_filter != ObjectType.GROUP)
        return sorted(name for group, _, name in paths if group == config_path)


def compose_configs(defaults: list[Any], configs: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Return the tree that Hydra composes from a defaults list, with `configs` on its search path."""
    reply = json.loads(_cached_reply(json.dumps([defaults, configs])))
    if "error" in reply:
        raise CompositionError(reply["error"])
    tree: dict[str, Any] = reply["tree"]
    return tree


@lru_cache(maxsize=128)
def _cached_reply(request: str) -> str:
    """Return the reply to a request, from this process unless that would disturb the caller's own Hydra."""
    if not _caller_uses_hydra():
        return _compose_here(request)
    # With -P, this folder's modules cannot hide those of the same name that Hydra imports.
    done = subprocess.run([sys.executable, "-P", __file__], input=request, capture_output=True, text=True, check=False)
    if done.returncode:
        raise CompositionError(f"Hydra's process failed: {done.stderr.strip().splitlines()[-1:]}")
    return done.stdout.splitlines()[-1]


def _caller_uses_hydra() -> bool:
    stored = [name for name in ConfigStore.instance().list("") if name != "hydra" and not name.startswith("_")]
    return (
        bool(stored) or GlobalHydra.instance().is_initialized() or any(map(OmegaConf.has_resolver, _HYDRAS_RESOLVERS))
    )


def _compose_here(request: str) -> str:
    """Return the composed tree or Hydra's error as JSON, and leave Hydra's state ready for the caller's use."""
    defaults, MemorySource.configs = json.loads(request)
    Plugins.instance().register(MemorySource)
    unused = [{f"override hydra/{group}": None} for group in _UNUSED_GROUPS]
    primary = {"defaults": ["_self_", *defaults, *unused], "hydra": {"searchpath": [f"{MemorySource.scheme()}://"]}}
    ConfigStore.instance().store(_PRIMARY, primary)
    # @hydra.main sets this where it decorates, which may be long before the caller's application starts.
    version_base = VersionBase.instance().version_base
    try:
        with initialize(config_path=None, job_name="fishsim", version_base="1.3"):
            return json.dumps({"tree": OmegaConf.to_container(compose(_PRIMARY))})
    except (HydraException, OmegaConfBaseException, ValueError) as error:
        return json.dumps({"error": str(error) or str(error.__cause__)})
    finally:
        VersionBase.instance().version_base = version_base
        for name in _HYDRAS_RESOLVERS:
            OmegaConf.clear_resolver(name)


if __name__ == "__main__":
    sys.stdout.write(f"\n{_compose_here(sys.stdin.read())}")
