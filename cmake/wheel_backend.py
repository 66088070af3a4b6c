"""Makes a wheel of the Python package, for pip.

Debian 12 has no backend for CMake, and this one needs no network. It builds in the folder that
ARCWAVE_BUILD_DIR names, by default build-wheel, and passes CMAKE_OPTIONS on as bootstrap does.
"""

import base64
import hashlib
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def package_files(scratch: Path) -> dict[str, bytes]:
    build = ROOT / os.environ.get("ARCWAVE_BUILD_DIR", "build-wheel")
    if not (build / "CMakeCache.txt").exists():
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DARCWAVE_BUILD_TESTS=OFF",
                        "-DARCWAVE_BUILD_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}",
                        *shlex.split(os.environ.get("CMAKE_OPTIONS", ""))], check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "2")
    subprocess.run(["cmake", "--build", build, "--target", "python", "--parallel", jobs],
                   check=True)
    subprocess.run(["cmake", "--install", build, "--component", "python", "--strip",
                    "--prefix", scratch], check=True)
    files = [*(scratch / "lib/python3/dist-packages/arcwave").iterdir(),
             *build.glob("libarcwave.so.?")]
    return {f"arcwave/{file.name}": file.read_bytes() for file in files}


def metadata(version: str) -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = ["Metadata-Version: 2.1", f"Name: {project['name']}", f"Version: {version}",
             f"Summary: {project['description']}", f"Requires-Python: {project['requires-python']}",
             *(f"Requires-Dist: {name}" for name in project["dependencies"])]
    for extra, names in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}",
                  *(f'Requires-Dist: {name}; extra == "{extra}"' for name in names)]
    return "\n".join(lines) + "\n"


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    [version] = re.findall(r"project\(arcwave VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    info = f"arcwave-{version}.dist-info"
    with tempfile.TemporaryDirectory() as scratch:
        files = package_files(Path(scratch))
    files[f"{info}/METADATA"] = metadata(version).encode()
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: arcwave\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"

    name = f"arcwave-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, data in {**files, f"{info}/RECORD": record.encode()}.items():
            wheel.writestr(path, data)
    return name
