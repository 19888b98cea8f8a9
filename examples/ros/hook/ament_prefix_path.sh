# shellcheck shell=sh
# Sourced by the package.sh that colcon writes, which defines this function and the prefix.
_colcon_prepend_unique_value AMENT_PREFIX_PATH "$COLCON_CURRENT_PREFIX"
