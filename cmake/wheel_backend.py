"""Makes a wheel or a source archive of the Python package, for pip (PEP 517).

Debian 12 has no backend for CMake, and this one needs no network. It builds in the folder that
ARCWAVE_BUILD_DIR names, by default one for each kind of Python, and passes CMAKE_OPTIONS on as
bootstrap does.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("CMakeLists.txt", "README.md", "bootstrap", "pyproject.toml", "cmake", "doc", "examples",
           "include", "source", "tests")


def version() -> str:
    [number] = re.findall(r"project\(arcwave VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    return str(number)


def wheel_tag() -> str:
    """That of this interpreter. Its ABI tells a free-threaded or a debugging build."""
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def package_files(scratch: Path) -> dict[str, bytes]:
    build = ROOT / os.environ.get("ARCWAVE_BUILD_DIR", f"build-wheel-{wheel_tag()}")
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
    [module] = (file.name for file in files if file.match("_core.*.so"))
    if module != (needed := f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"):
        raise SystemExit(f"{build} has {module}, but {sys.executable} needs {needed}; unset "
                         "ARCWAVE_BUILD_DIR, or use the Python that the folder was made for")
    return {f"arcwave/{file.name}": file.read_bytes() for file in files}


def metadata() -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = ["Metadata-Version: 2.2", f"Name: {project['name']}", f"Version: {version()}",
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
    tag = wheel_tag()
    info = f"arcwave-{version()}.dist-info"
    with tempfile.TemporaryDirectory() as scratch:
        files = package_files(Path(scratch))
    files[f"{info}/METADATA"] = metadata().encode()
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: arcwave\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"

    name = f"arcwave-{version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, data in {**files, f"{info}/RECORD": record.encode()}.items():
            wheel.writestr(path, data)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def as_source(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        is_made = Path(member.name).name in ("__pycache__", "build", "results")
        return None if member.isdir() and is_made else member

    top = f"arcwave-{version()}"
    with tarfile.open(Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for name in SOURCES:
            archive.add(ROOT / name, f"{top}/{name}", filter=as_source)
        description = metadata().encode()
        member = tarfile.TarInfo(f"{top}/PKG-INFO")
        member.size = len(description)
        member.mtime = int((ROOT / "pyproject.toml").stat().st_mtime)
        archive.addfile(member, io.BytesIO(description))
    return f"{top}.tar.gz"
