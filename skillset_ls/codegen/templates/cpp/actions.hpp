// What actions.cpp has to define.
#pragma once

#include <vector>

#include "code_support.hpp"
#include "net.hpp"

namespace actions {
$declarations
void deadline_missed(const net::Deadline& deadline);
net::Transition choose(const std::vector<net::Transition>& rivals);

}  // namespace actions
