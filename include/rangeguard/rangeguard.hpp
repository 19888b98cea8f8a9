// Everything but the OpenMP execution policy, which is in rangeguard/core/openmp.hpp.
#pragma once

#include "rangeguard/agent.hpp"
#include "rangeguard/formation.hpp"
#include "rangeguard/linearize/rigidity.hpp"
#include "rangeguard/monitor.hpp"
#include "rangeguard/scp/scp.hpp"
#include "rangeguard/tally.hpp"
#include "rangeguard/version.hpp"
