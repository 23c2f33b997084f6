#pragma once

namespace cmst::cli {

/// From now on USR1, USR2, XCPU, TERM, INT and HUP only set a flag; a HUP that is ignored, as under
/// nohup, stays so. An INT that comes seconds after the first signal, so from a user who has waited
/// in vain, ends the process at once. A closed pipe or a file size limit becomes an error of the
/// write instead of a signal.
void catch_signals();

bool signal_caught();

}  // namespace cmst::cli
