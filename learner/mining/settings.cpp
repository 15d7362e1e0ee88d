#include "learner/mining/settings.hpp"
