#!/usr/bin/env bash
# route.sh install|deb|git|pip SOURCE BUILD [PYTHON]
# Builds and runs copies of the tutorials outside the checkout, with arcwave got by that route.
set -euo pipefail
route=$1 source=$2 build=$3 python=${4:-}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
options=(-G Ninja --log-level=WARNING)
if command -v ccache >/dev/null; then
  export CCACHE_BASEDIR=$work CMAKE_CXX_COMPILER_LAUNCHER=ccache
fi

copy_tutorial() {
  cp -r "$source/examples/$1" .
}

# check_tutorial NAME [BUILD FOLDER]
check_tutorial() {
  local folder=${2:-$1/build}
  cmake -S "$1" -B "$folder" "${options[@]}"
  cmake --build "$folder" --parallel "$(nproc)"
  (cd "$folder" && python3 "$source/examples/check_output.py" "$work/$1/expected_output" "./$1")
}

# A project keeps its own assertions, and may use deal.II's macro with arcwave's flavour alone.
check_manners() {
  mkdir guest
  cat >guest/guest.cc <<'TEXT'
#include <arcwave/material.h>
#if defined(NDEBUG) && defined(WANTS_ASSERTIONS)
#  error "NDEBUG was forced on this program"
#endif
int main() { return arcwave::Material(2, 1, 1).density() == 1 ? 0 : 1; }
TEXT
  cat >guest/CMakeLists.txt <<'TEXT'
cmake_minimum_required(VERSION 3.22)
project(guest LANGUAGES C CXX)
find_package(deal.II REQUIRED)
find_package(arcwave REQUIRED)
add_executable(guest guest.cc)
if(CMAKE_BUILD_TYPE)
  deal_ii_setup_target(guest)
else()
  target_compile_definitions(guest PRIVATE WANTS_ASSERTIONS)
endif()
target_link_libraries(guest arcwave::arcwave)
TEXT
  local type own=Release other=Debug
  if grep -qx 'CMAKE_BUILD_TYPE:STRING=Debug' "$build/CMakeCache.txt"; then
    own=Debug other=Release
  fi
  for type in "" $own; do
    cmake -S guest -B "guest/build$type" "${options[@]}" -DCMAKE_BUILD_TYPE="$type" \
      -DCMAKE_EXE_LINKER_FLAGS=-Wl,--as-needed
    cmake --build "guest/build$type"
    "guest/build$type/guest"
  done
  if cmake -S guest -B guest/mixed "${options[@]}" -DCMAKE_BUILD_TYPE=$other 2>guest/errors; then
    echo "both flavours of deal.II were linked" >&2
    exit 1
  fi
  grep -F MUST_BE_THAT_OF_ARCWAVE guest/errors
}

# check_python FOLDER: the package there works, and loads nothing from the checkout.
check_python() {
  PYTHONPATH=$1 "$python" - "$source/" "$build/" <<'TEXT'
import pathlib, sys
import arcwave as aw
problem = aw.Problem([aw.Arc.segment((-1, 0), (1, 0))], aw.Material(2, 1, 1), 0)
assert abs(problem.solve(aw.Load.face_pressure(1)).tips["K_I"][0] ** 2 - 3.1415926536) < 1e-8
assert pathlib.Path(aw.__file__).with_name("_core.pyi").exists()
loaded = pathlib.Path("/proc/self/maps").read_text().split()
assert not [file for file in loaded if file.startswith(tuple(sys.argv[1:]))]
TEXT
}

case $route in
  pip)
    ARCWAVE_BUILD_DIR=$build "$python" -B -m pip install --quiet --no-index --no-deps \
      --target site "$source"
    check_python site
    ;;
  install)
    cmake --install "$build" --prefix first >/dev/null
    mv first moved
    if grep -rF -e "$source/" -e "$build/" moved --include '*.cmake'; then
      echo "the package refers to the checkout" >&2
      exit 1
    fi
    moved/bin/arcwave moved/share/doc/arcwave/examples/paper-1-segment.prm
    options+=(-DCMAKE_PREFIX_PATH="$work/moved")
    check_manners
    checks=()
    for step in step-1 step-4 step-5; do
      copy_tutorial $step
      check_tutorial $step &
      checks+=($!)
    done
    for check in "${checks[@]}"; do
      wait "$check"
    done
    ;;
  deb)
    cpack --config "$build/CPackConfig.cmake" -B package
    dpkg-deb --field package/*.deb Depends | grep libdeal.ii-dev
    dpkg-deb --extract package/*.deb root
    root/usr/bin/arcwave --version
    [[ -z $python ]] || check_python root/usr/lib/python3/dist-packages
    options+=(-DCMAKE_PREFIX_PATH="$work/root/usr")
    copy_tutorial step-1
    check_tutorial step-1
    ;;
  git)
    git init --quiet --initial-branch=main origin
    cp -r "$source"/{CMakeLists.txt,cmake,include,source} origin
    git -C origin add .
    git -C origin -c user.name=test -c user.email=test@localhost commit --quiet --message=copy
    copy_tutorial step-1
    fetch="include(FetchContent)\n"
    fetch+="FetchContent_Declare(arcwave GIT_REPOSITORY file://$work/origin GIT_TAG main\n"
    fetch+="  SOURCE_DIR $work/clone)\n"
    fetch+="FetchContent_MakeAvailable(arcwave)"
    sed -i "s|find_package(arcwave REQUIRED)|$fetch|" step-1/CMakeLists.txt
    cmake -S step-1 -B fetching "${options[@]}"
    # Built in the same place and way as the checkout, the clone finds its objects in ccache.
    options+=(-DFETCHCONTENT_SOURCE_DIR_ARCWAVE="$work/clone")
    for name in CMAKE_BUILD_TYPE ARCWAVE_WARNINGS_AS_ERRORS; do
      options+=("-D$(grep "^$name:" "$build/CMakeCache.txt")")
    done
    check_tutorial step-1 clone/build
    ;;
  *)
    exit 2
    ;;
esac
