#pragma once

#include "report/study_page.hpp"
#include "simulation/field/campaign.hpp"

namespace rangeguard::tools::field {

/// The study's words, figures and tables. The main table has a row for all flights and one for each kind
/// flown.
StudyPage results_page(const Results& results);

}  // namespace rangeguard::tools::field
