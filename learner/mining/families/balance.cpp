// "motor 3 never works more than 9% harder than the others". A payload or a climb raises all motors alike; a
// weak motor or a damaged propeller raises one.
#include "learner/mining/families/family.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {

void propose_balances(const Fleet& fleet, Proposals& proposals) {
  for (const MotorGroup& motors : fleet.motors) {
    for (std::size_t place = 0; place < motors.signals.size(); ++place) {
      const int extra = extra_effort(motors, place, fleet.vocabulary());
      BoundGroup group(fleet, proposals,
                       {.quantity = BoundProposal::Quantity::Offset,
                        .group = fleet.vocabulary().features[extra].name,
                        .reference = extra,
                        .interest = tuning::kBalanceInterest,
                        .width = tuning::kLevelWidth});
      // How the vehicle stood and turned decides a moment's balance, which few flights do not show.
      group.add(mean_of(fleet.vocabulary(), extra, fleet.ticks(tuning::kQuickBalanceMean)), 0);
      group.next.caution = tuning::kBalanceCaution;
      group.next.finish = [](monitor::Rule& rule) {
        rule.assurance.tentative = rule.evidence.flights < tuning::kSureBalanceFlights;
      };
      group.add(mean_of(fleet.vocabulary(), extra, fleet.ticks(tuning::kBalanceMean)),
                tuning::kBalanceWindow);
    }
  }
}

}  // namespace tacit::mining
