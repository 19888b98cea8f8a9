# shellcheck shell=bash
# Finds or installs Gazebo, builds against it, and keeps it to this run. Sourced after scripts/common.sh.
# shellcheck source=examples/tools/live/private_domain.sh
source "${root:?}/examples/tools/live/private_domain.sh"

gazebo_build=${build_dir:?}/gazebo

# Whether the `gz` on the path is Harmonic, and late enough to cast rays.
has_harmonic() { have gz && grep -qE '^8\.[1-9][0-9]+\.' < <(gz sim --versions 2>/dev/null); }

# Sets $gazebo_prefix, which is empty for a Gazebo that CMake finds by itself.
find_gazebo() {
  if has_harmonic; then
    gazebo_prefix=$(cd "$(dirname "$(command -v gz)")/.." && pwd)
    [[ -d $gazebo_prefix/conda-meta ]] || gazebo_prefix=
    return
  fi
  local conda=$build_dir/conda
  gazebo_prefix=$conda/gazebo
  [[ ! -f $conda/installed ]] || return 0
  have micromamba || fail "Missing: Gazebo Harmonic, with gz-sim 8.10 or a later 8. Install it (gz-harmonic, see
https://gazebosim.org/docs/harmonic/install), or install micromamba, with which this script fetches its own."
  say "Gazebo Harmonic (gz-sim 8.10 or a later 8) is not on the path."
  say "Installing it from conda-forge into $conda. It takes about 3 GB there."
  rm -rf "$gazebo_prefix" # what an interrupted installation left
  micromamba create --yes --quiet --root-prefix "$conda" --prefix "$gazebo_prefix" \
    --override-channels --channel conda-forge libgz-sim8=8.10 >&2 </dev/null ||
    fail "micromamba could not install Gazebo."
  rm -rf "$conda/pkgs" # the downloads
  touch "$conda/installed"
}

# configure_gazebo [CMAKE_FLAG...]: as unity files and lightly optimized, which is quickest to build.
configure_gazebo() {
  find_gazebo
  "$root/scripts/install-packages" cmake examples "$root"/examples/tools/*
  # CMake would keep what it found of another Gazebo.
  grep -qsxF "RANGEGUARD_GAZEBO_PREFIX:PATH=$gazebo_prefix" "$gazebo_build/CMakeCache.txt" ||
    rm -f "$gazebo_build/CMakeCache.txt"
  root=$root/examples/gz configure "$gazebo_build" -DRANGEGUARD_GAZEBO_PREFIX="$gazebo_prefix" \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG" "$@"
}

# Lets what is started from here on find Gazebo and the plugin, and hear only each other, on loopback.
enter_private_gazebo() {
  if [[ -n $gazebo_prefix ]]; then
    export PATH=$gazebo_prefix/bin:$PATH OGRE2_RESOURCE_PATH=$gazebo_prefix/lib/OGRE-Next
  fi
  claim_private_domain
  unset GZ_RELAY
  export ROS_DOMAIN_ID=$domain GZ_IP=127.0.0.1 GZ_PARTITION=rangeguard-$$
  export GZ_SIM_SYSTEM_PLUGIN_PATH=$gazebo_build/lib${GZ_SIM_SYSTEM_PLUGIN_PATH:+:$GZ_SIM_SYSTEM_PLUGIN_PATH}
}

# start PROGRAM FLAG...: in the background. With setpriv, it stops even if this script is killed outright.
start() {
  if have setpriv; then set -- setpriv --pdeathsig TERM "$@"; fi
  "$@" &
}

is_running() { kill -0 "$1" 2>/dev/null; }

# await_exit ID...: fails if one of the processes is still there after half a minute.
await_exit() {
  local id deadline=$((SECONDS + 30))
  for id in "$@"; do
    while is_running "$id"; do
      ((SECONDS < deadline)) || return 1
      sleep 0.1
    done
  done
}

stop_all() {
  trap '' INT TERM HUP
  local running
  mapfile -t running < <(jobs -pr)
  ((${#running[@]} == 0)) || kill "${running[@]}" 2>/dev/null || true
  await_exit "${running[@]}" || kill -KILL "${running[@]}" 2>/dev/null || true
  wait
}
