"""test_backend.py BUILD: what the backend for pip makes of that folder, and of the sources."""

import email
import os
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import unittest
import zipfile
from pathlib import Path
from unittest import mock

from pip._vendor.packaging import tags, utils

ROOT = Path(__file__).resolve().parents[2]
os.environ["ARCWAVE_BUILD_DIR"] = sys.argv.pop(1)
sys.path.insert(0, str(ROOT / "cmake"))

import wheel_backend  # noqa: E402


class Backend(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_the_tag_is_that_of_the_module(self):
        name = wheel_backend.build_wheel(self.folder)
        [tag] = utils.parse_wheel_filename(name)[3]
        best = next(tags.sys_tags())
        self.assertEqual((tag.interpreter, tag.abi), (best.interpreter, best.abi))
        self.assertIn(tag, tags.sys_tags())
        with zipfile.ZipFile(self.folder / name) as wheel:
            self.assertIn("arcwave/_core" + sysconfig.get_config_var("EXT_SUFFIX"),
                          wheel.namelist())
        with mock.patch("sys.abiflags", "t"):
            self.assertEqual(wheel_backend.wheel_tag().split("-")[1], tag.interpreter + "t")

    def test_a_module_for_another_python_is_refused(self):
        other = {"EXT_SUFFIX": ".cpython-399-x86_64-linux-gnu.so"}
        with mock.patch.dict(sysconfig.get_config_vars(), other):
            with self.assertRaisesRegex(SystemExit, "needs _core.cpython-399.*ARCWAVE_BUILD_DIR"):
                wheel_backend.build_wheel(self.folder)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_source_archive_has_all_that_a_build_needs(self):
        name = wheel_backend.build_sdist(self.folder)
        project, version = utils.parse_sdist_filename(name)
        with tarfile.open(self.folder / name) as archive:
            self.assertNotIn("__pycache__", " ".join(archive.getnames()))
        subprocess.run(["tar", "xf", name], cwd=self.folder, check=True)
        top = self.folder / f"{project}-{version}"
        description = email.message_from_string((top / "PKG-INFO").read_text())
        self.assertEqual((description["Name"], description["Version"]), ("arcwave", str(version)))
        for folder in ("cmake", "include", "source"):
            subprocess.run(["diff", "-r", "-x", "__pycache__", ROOT / folder, top / folder],
                           check=True)
        self.assertTrue((top / "pyproject.toml").exists())
        subprocess.run(["cmake", "-S", top, "-B", self.folder / "build", "--log-level=WARNING",
                        "-DARCWAVE_BUILD_PYTHON=ON"], check=True)


unittest.main()
