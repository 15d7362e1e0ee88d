// Every number that the miner is tuned by, with its reason. One set serves all fleets: after a change, run
// the detection benchmark on every set of flights. Times are seconds. A spread is the standard deviation of a
// signal within the usual flight.
#pragma once

#include <cstddef>

namespace tacit::mining::tuning {

// clang-format off
// ---- Ticks and folds
inline constexpr double kShortestTick        = 0.1;    // Faster ticks cost more and catch no more.
inline constexpr double kTickQuantile        = 0.25;   // The tick follows the faster signals, or their jumps are lost.
inline constexpr double kLeastFreshTicks     = 2.5;    // A value must outlast the ticks that jitter leaves empty.
inline constexpr int    kFolds               = 10;     // Each fit then sees nearly all flights.
inline constexpr int    kDaysToFoldByDay     = 5;      // Flights of one day share its weather; fewer days give too few folds.
inline constexpr int    kSignalsToTellRepeats = 4;     // With fewer, a whole record can repeat by chance.
inline constexpr int    kTicksOfRepeat       = 3;      // Two equal records can be jitter.
inline constexpr double kMostRepeats         = 0.01;   // Of a flight's ticks; more, and live records do repeat...
inline constexpr double kRepeatQuantile      = 0.75;   // ...in more flights than a few with a real dropout.
inline constexpr double kBodyQuantile        = 0.1;    // The body of a signal's values, without either tail.
inline constexpr double kAbsurd              = 40;     // Bodies beyond the body: a corrupt value, not a manoeuvre.

// ---- What a signal is
inline constexpr double kLeastPresence       = 1.0 / 3; // Of the flights; a rarer signal belongs to another vehicle.
inline constexpr std::size_t kLongestModeName = 40;    // Bytes; a longer text is a message.
inline constexpr double kLeap                = 0.75;   // Of a flight's range: an angle wrapping, or a counter overflowing.
inline constexpr double kTurnTolerance       = 0.01;   // Of a turn; rounding takes angles a little past it.
inline constexpr double kFewestSteps         = 10;     // Fewer changes show no habit of a number.
inline constexpr double kMostCounterFalls    = 0.005;  // Per rise; a counter falls only when it restarts...
inline constexpr double kMostOverflows       = 0.1;    // ...or overflows, which a sawtooth does more often.
inline constexpr double kMostDriftRises      = 0.02;   // Per fall; a charge estimate is corrected now and then.
inline constexpr double kWideSpreadQuantile  = 0.9;    // A position spreads in the flights that go somewhere.
inline constexpr double kPositionOffset      = 2e4;    // Spreads from zero: a coordinate, or nearly a constant.
inline constexpr double kAbsoluteOffset      = 300;    // Spreads from zero: a pressure or a height above the sea.
inline constexpr double kLongIntervalQuantile = 0.99;  // Real dropouts are rarer than this.
inline constexpr double kSlowFlightQuantile  = 0.75;   // Staleness suits flights with a poor link too.
inline constexpr double kStaleIntervals      = 3;      // Two lost updates in a row are ordinary.
inline constexpr double kShortestStaleness   = 0.5;    // Links hiccup for this long.
inline constexpr double kOnChangeInterval    = 5;      // No autopilot streams a mode more slowly...
inline constexpr double kOnChangePause       = 2;      // ...and one that is sent on change has pauses.
inline constexpr double kMostCommandChanges  = 0.5;    // Per update; a setpoint rests, and a sensor's noise never does.
inline constexpr double kBusynessSteps       = 4;      // Signals that are about as busy keep the order of the log.

// ---- Relations
inline constexpr long   kRowsToFit           = 12'000; // More rows change no weight's leading digits.
inline constexpr long   kRowsToCompare       = 1500;   // Enough to tell a command or a norm, which fit closely.
inline constexpr int    kFewestRows          = 50;     // Three weights fit fewer rows by luck.
inline constexpr double kClippedShare        = 0.001;  // At each end of a column, so that spikes pull no fit.
inline constexpr double kLeastGain           = 0.1;    // Of the variance left; a weaker term is an accident.
inline constexpr double kLeastNovelty        = 0.02;   // A column that the others nearly determine gets a huge weight.
inline constexpr int    kMostTerms           = 3;      // A pilot can follow a sentence with so many.
inline constexpr int    kFlightsPerTerm      = 8;      // Few flights show few missions, whose habits a fit would learn.
inline constexpr int    kAlternatives        = 2;      // The best predictor may be a copy that fails along with it.
inline constexpr double kMostUnexplained     = 0.3;    // Weaker fits are mostly the habits of a few missions...
inline constexpr double kMostUnexplainedForSign = 0.7; // ...but still tell which way a signal moves.
inline constexpr double kLeastFollowed       = 0.5;    // Variance that a loosely named command must explain.
inline constexpr double kLeastNormFit        = 0.97;   // A length matches its components almost exactly.
inline constexpr double kThirdComponentGain  = 0.5;    // A third component must halve what two leave.
inline constexpr double kSignedShare         = 0.02;   // A length is below zero only by noise.
inline constexpr double kSlowChange          = 1;      // Long enough for a change to stand out of the noise.

// ---- Couplings and responses
inline constexpr long   kRowsForProducts     = 3000;   // Hundreds of products are tried on each.
inline constexpr double kProductDiscount     = 0.7;    // Of its gain; a plain term holds further beyond the flights seen.
inline constexpr std::size_t kMostFactors    = 48;     // The search grows with their square.
inline constexpr int    kMostProductTerms    = 6;      // A rigid body's equations have no more that matter.
inline constexpr double kWidestResidual      = 3;      // Deviations of the signal; a bound on its level says as much.
inline constexpr double kLeastCouplingGain   = 0.04;   // Of the variance left; a term for rare manoeuvres gains little.
inline constexpr double kLeastCouplingFit    = 0.75;   // Of the variance; a looser fit hides a small bias.
inline constexpr double kCouplingWindow      = 12;     // Outlasts a gust, and a manoeuvre that the fit has no term for.
inline constexpr double kLeastResponseGain   = 0.02;   // Each delay adds a little.
inline constexpr double kLeastResponseFit    = 0.5;    // The air does the rest.
inline constexpr double kTrimMean            = 30;     // An autopilot's integrators settle within this.
inline constexpr double kResponseCaution     = 0.67;   // Without the trim, flights peak much alike.
inline constexpr double kResponseSmoothing   = 0.5;    // No vehicle follows a quicker command.
inline constexpr double kResponseDelays[]    = {0.5, 1, 2, 4}; // An attitude follows within one second, and a climb within four.

// ---- Echoes and texture
inline constexpr double kLongestFineTick     = 0.5;    // Slower ticks show no movement within a second.
inline constexpr int    kFewestFineFlights   = 10;     // Fewer show the air of one day.
inline constexpr long   kRowsForEchoes       = 5000;   // A loose fit needs no more digits.
inline constexpr double kEchoSmoothing       = 0.6;    // Takes out a sensor's own noise...
inline constexpr double kEchoRate            = 0.4;    // ...and a change over this is centred on the same moment.
inline constexpr double kWobbleMean          = 5;      // What is slower belongs to the mission.
inline constexpr double kLeastEchoGain       = 0.03;   // Weak terms add up over a long window.
inline constexpr double kLeastEchoFit        = 0.12;   // Of the variance; less does not show within half a minute.
inline constexpr double kLeastCalm           = 0.1;    // Of the mean movement, for a signal that mostly rests.
inline constexpr double kEchoFloor           = 0.4;    // Of the calm movement, so that stillness divides nothing by nothing.
inline constexpr double kDiscordMean         = 8;      // A wobble or two...
inline constexpr double kDiscordWindow       = 6;      // ...and a reversed sensor is still found within 15 s.
inline constexpr double kEchoMean            = 10;     // A few wobbles...
inline constexpr double kLongEchoMean        = 16;     // ...or enough changes to tell a lag from chance...
inline constexpr double kEchoWindow          = 12;     // ...twice in a row.
inline constexpr double kLowestDiscord       = 1.2;    // At 1, a signal has nothing to do with its echo; past that it opposes it.
inline constexpr double kLowestLag           = 1.1;    // Below 1, no delay fits best.
inline constexpr double kLowestProportion    = 1.4;    // Times the usual; less is another day's air.
inline constexpr double kLeastGainFit        = 0.5;    // A looser echo says little of how much a signal should move.
inline constexpr double kLag                 = 1.2;    // Lags from one to two seconds fit this better than none.
inline constexpr double kJitterLag           = 0.2;    // No vehicle moves this fast.
inline constexpr double kJitterMean          = 25;     // Outlasts a manoeuvre.
inline constexpr double kRingingMean         = 5;      // Five periods at 1 Hz...
inline constexpr double kRingingWindow       = 6;      // ...and as many again, which no single jolt lasts.
inline constexpr double kHighestRinging      = 3.5;    // Times the usual; where flights reach that, it is the tick's jitter.
inline constexpr double kUnrestMean          = 30;     // Two noisy measures need longer than one.
inline constexpr double kTextureFloor        = 0.25;   // Of the usual shaking, as for echoes.
inline constexpr double kMostUnrestScatter   = 0.35;   // Nats; a looser proportion hides a doubling.

// ---- Motors and the battery
inline constexpr double kIdleShare           = 0.4;    // Of the way from an output's lowest value to its usual one.
inline constexpr double kPowerMean           = 2;      // Longer than the dip that starts a descent.
inline constexpr double kSingleRunQuantile   = 0.75;   // Of flights; the rest may spin up twice, or land on the way.
inline constexpr double kLeastThrottleFit    = 0.3;    // Steering takes the rest of a motor's variance.
inline constexpr double kTeamEffortFactor    = 1.5;    // A nose-heavy craft loads its motors this unevenly...
inline constexpr double kTeamSpreadFactor    = 2;      // ...and moves them this differently.
inline constexpr double kQuickBalanceMean    = 1;      // Longer than the kick that starts a roll.
inline constexpr double kBalanceMean         = 3;      // A turn loads two motors and then the other two...
inline constexpr double kBalanceWindow       = 6;      // ...and a weak one stays loaded.
inline constexpr double kSagSpan             = 15;     // The charge drawn in this shows above the voltage's noise.
inline constexpr double kRecoverySlack       = 2;      // Usual steps; an empty battery recovers three times as far.
inline constexpr double kSagSmoothing        = 3;      // Voltage and current are sampled at different moments.

// ---- Behaviours
inline constexpr double kBehaviourWindow     = 2;      // Shorter than a manoeuvre, longer than its wobble.
inline constexpr long   kWindowsToCluster    = 3000;   // More windows move no centroid.
inline constexpr std::size_t kMostBehaviourAxes = 8;   // Distances mean little in more dimensions.
inline constexpr int    kMostBehaviours      = 6;      // Each must be seen in most flights.
inline constexpr double kFarthestWindow      = 4;      // Deviations; a few wild windows get no cluster of their own.
inline constexpr double kLeastAxisPresence   = 0.95;   // While an axis is missing there is no behaviour.
inline constexpr double kLivelyFlights       = 0.8;    // Must see an axis vary, or it tells flights apart, not moments.
inline constexpr double kLeastAxisWorth      = 0.5;    // Of its variance must be slow and within flights.
inline constexpr double kNotableAxis         = 0.35;   // Deviations from the mean that earn "high" or "low"...
inline constexpr double kSecondAxisShare     = 0.4;    // ...and the share of the first axis that earns a second name.
inline constexpr double kSameBehaviour       = 1;      // Deviations that a centroid may move between relearnings.
inline constexpr int    kClusteringRestarts  = 4;      // k-means++ seldom needs more.
inline constexpr int    kClusteringRounds    = 40;     // Later rounds move single points.

// ---- Windows of bounds. Each earned its place on real flights; more add only chances of a false alarm.
inline constexpr double kCommandWindows[]    = {1, 3}; // A step in a command takes a second to follow.
inline constexpr double kNormWindow          = 1;      // A length and its components arrive in different messages.
inline constexpr double kBiasMean            = 3;      // Averages a residual's gusts away...
inline constexpr double kBiasWindow          = 10;     // ...and a smaller bias shows by lasting.
inline constexpr double kErrorMean           = 4;      // The mean size of a change's residual...
inline constexpr double kErrorWindow         = 6;      // ...which a manoeuvre raises for less than this.
inline constexpr double kReversalMean        = 6;      // Calm flight shows a reversed sign only slowly.
inline constexpr double kReversalWindow      = 4;      // Longer than a turn's entry, where signs lag.
inline constexpr double kBehaviourWindowOfBound = 3;   // A behaviour's first seconds belong to the one before.
inline constexpr double kSwingLag            = 0.4;    // Most sensitive to the 1 Hz at which control loops ring...
inline constexpr double kSwingMean           = 2;      // ...over two of their periods.
inline constexpr double kSwingWindow         = 10;     // A weak oscillation shows by lasting.
inline constexpr double kLevelWindow         = 5;      // Longer than a manoeuvre's overshoot.
inline constexpr double kLevelMean           = 3;      // A noisy level dips below any threshold...
inline constexpr double kLevelMeanWindow     = 12;     // ...so its mean is what lasts.
inline constexpr double kLongLevelMean       = 15;     // An attitude swings both ways, and its bias shows only in a long mean.
inline constexpr double kLongestRest         = 30;     // A sensor that rests longer rests as long as the pilot likes.
inline constexpr double kLongestAbsence      = 120;    // Nobody needs to hear of a longer gap from a rule.

// ---- The least excess that matters, however steady the flights were
inline constexpr double kLeastExcess         = 0.3;    // Spreads; less is within a sensor's own error.
inline constexpr double kLeastReversal       = 0.12;   // Spreads; a reversal is already half a difference.
inline constexpr double kReversalReach       = 0.2;    // Spreads; agreeing well says nothing of disagreeing.
inline constexpr double kLeastProportion     = 0.1;    // Of the usual peak of a ratio.
inline constexpr double kLeastAbsence        = 2;      // A few lost messages.
inline constexpr double kLeastSilence        = 6;      // Radio links drop out for seconds.

// ---- Tails and margins
inline constexpr double kLeastSupport        = 0.7;    // Of flights must test a bound, or the next meets it in a new way.
inline constexpr double kReachInScale        = 0.3;    // Keeps a margin where all flights peak alike.
inline constexpr double kBehaviourCaution    = 1.5;    // Less is seen of a behaviour, and a tick can be put in the wrong one.
inline constexpr double kProportionReach     = 0.5;    // A ratio never comes near zero, so its reach overstates its swing.
inline constexpr double kEchoCaution         = 0.4;    // A ratio of two like measures of one signal has a light tail...
inline constexpr double kTextureCaution      = 0.67;   // ...and one of unlike measures a heavier one.
inline constexpr double kBalanceCaution      = 0.5;    // No manoeuvre loads one motor for long, so that has a light tail too.
inline constexpr double kRunCaution          = 2;      // How long a flag stays is up to the pilot.
inline constexpr double kDurationFloor       = 1;      // Durations jitter by this much...
inline constexpr double kDurationFloorTicks  = 4;      // ...or by so many ticks.
inline constexpr double kFreakDistance       = 6;      // Scales beyond all other flights; real tails are heavy...
inline constexpr double kKnownFreakDistance  = 2;      // ...but less will do once another bound has shown the freak.
inline constexpr int    kFewestToJudgeFreaks = 4;      // Fewer flights are no crowd to stand apart from.
inline constexpr int    kFlightsPerFreak     = 25;     // More that stand apart are a kind of flight.
inline constexpr double kMarginPerLogOdds    = 0.5;    // Tails are about exponential, with this unit.
inline constexpr double kInexperiencePower   = 0.6;    // How fast margins widen below twenty flights.
inline constexpr double kMostSharedFactor    = 2;      // Of the prior margin; wider ones blunt every rule...
inline constexpr double kMostOwnFactor       = 4;      // ...and wider ones for one rule make it say nothing.
inline constexpr double kApartBudget         = 0.4;    // Of the budget is for the ratios; the quick bounds keep the rest.
inline constexpr double kChanceDeviations    = 1.3;    // A fleet that meets its budget exceeds this one time in ten.
inline constexpr double kWorthWaiting        = 0.7;    // A slower bound must be this much tighter...
inline constexpr double kWorthNarrowing      = 0.5;    // ...and one for a single behaviour, this much.
inline constexpr int    kLadderFormulaSize   = 3;      // That of `F !p`.
inline constexpr double kInnerRung           = 1.5;    // Steps below the top: a rung that flights surely pass.

// ---- Alarm or notice
inline constexpr double kSureFlights         = 10;     // The next flight passes what fewer have shown too often to alarm.
inline constexpr double kSureProportionFlights = 40;   // How signals move together takes many days and missions to show.
inline constexpr int    kSureHabitFlights    = 30;     // In a smaller fleet, a law on a trend or a behaviour is often a habit of its missions.
inline constexpr int    kSureBalanceFlights  = 5;      // No mission or even payload unbalances the motors.
inline constexpr double kSureMargins         = 1;      // Further margins past its threshold, at which even such a rule alarms.
inline constexpr int    kFamiliarFlights     = 3;      // In a mode, before rules are trusted in it.
inline constexpr double kMostReliance        = 3;      // Margins; one wild peak does not make a flight precious...
inline constexpr double kRareSymbolReliance  = 30;     // ...but a mode or switch that few flights show does.

// ---- Silence
inline constexpr int    kFewestEnds          = 3;      // Two flights can end alike by chance.
inline constexpr double kLeastSeparation     = 2;      // Spreads of the ends between them and the value in flight.
inline constexpr double kCutOffLogs          = 0.05;   // Of all logs may end in the air.

// ---- Phases
inline constexpr double kModeDwell           = 1;      // A pilot who turns a switch past a mode has not flown in it.
inline constexpr double kBehaviourDwell      = 4;      // Behaviours flicker at their edges.
inline constexpr double kFewestPhases        = 1.5;    // That the usual flight visits, or there is no order to learn.
inline constexpr double kNamedModeBonus      = 1.4;    // A signal that is named like a mode is likelier the pilot's.
inline constexpr double kLongestPlan         = 20;     // Phases; flights that wander longer follow no small automaton.
inline constexpr int    kMostStates          = 9;      // Larger automata take minutes to prove minimal.
inline constexpr int    kSpareStates         = 3;      // Beyond one a phase: a start, a rejection and a return.
inline constexpr long   kMostConflicts       = 20'000; // About a second of solving.
inline constexpr int    kOrderingSize        = 4;      // Larger formulas about phases read as riddles.
inline constexpr std::size_t kMostOrderings  = 6;      // The automaton says the rest.

// ---- Symbols
inline constexpr double kShortestStep        = 3;      // A number that changes more often is no sequence of decisions.
inline constexpr double kStepPulse           = 3;      // A step must show for longer than a letter's dwell.
inline constexpr long   kRowsForSymbols      = 6000;   // A level that holds 1% of the time still has 60 rows.
inline constexpr int    kLevelRounds         = 4;      // Clear levels settle at once.
inline constexpr double kLevelSlack          = 0.2;    // Of the gap between levels, is noise...
inline constexpr double kLevelTightness      = 0.9;    // ...and holds this share of a level; a servo's travel is the rest.
inline constexpr double kLevelOvershoot      = 0.25;   // Of the gap; noise goes this far beyond a level next to never.
inline constexpr double kTrendSpan           = 2;      // A change over this tells a climb from a gust.
inline constexpr double kFastQuantile        = 0.95;   // Of a signal's changes: a manoeuvre...
inline constexpr double kTrendThreshold      = 0.3;    // ...of which this share counts as rising or falling.
inline constexpr int    kFewestEvents        = 5;      // Flights; a symbol that changes in fewer shows no habit.
inline constexpr double kCutMargin           = 0.1;    // Bodies beyond the values at an event, for the next event.
inline constexpr double kCutHysteresis       = 0.04;   // Bodies; more than noise, and less than the margin.
inline constexpr double kMostCutShare        = 0.6;    // Of the time; what nearly always holds is no condition.
inline constexpr double kTriggerMean         = 3;      // Failsafes act on what lasts, not on a dip.
inline constexpr double kTriggerWidth        = 0.1;    // Bodies; a trigger's values lie this close together...
inline constexpr double kTriggerMargin       = 0.005;  // ...and its cut just beyond them.
inline constexpr double kTriggerHysteresis   = 0.01;   // Bodies; a mean has little noise.
inline constexpr double kMostTriggerShare    = 0.3;    // Of the time; a trigger is an exception.
inline constexpr double kLongestTrigger      = 30;     // A later event is not the answer to it.
inline constexpr double kMostIdleTriggers    = 0.25;   // Per answered crossing; another condition may explain a few.
inline constexpr double kLeastCutSurprise    = 8;      // Nats; about a thousand pairs of event and number are tried.
inline constexpr std::size_t kCutsPerEvent   = 3;      // Further ones tell of the same moment in other signals.
inline constexpr double kMostFlicker         = 1;      // Short runs per lasting one; more, and the symbol is noise.
inline constexpr double kMostChanges         = 8;      // A minute; the words of a busier reading keep every law by chance.
inline constexpr double kAlikeSymbols        = 0.85;   // Of their time shared: one is a copy of the other.
inline constexpr double kNudge               = 1;      // Hystereses by which a threshold might as well have differed.
inline constexpr std::size_t kMostDiscreteSymbols = 48; // The search grows with the square of all symbols...
inline constexpr std::size_t kMostCuts       = 20;     // ...so the readings...
inline constexpr std::size_t kMostTrends     = 16;     // ...are few.
inline constexpr double kGridCell            = 1;      // Half a letter's dwell.

// ---- Kinds of flight
inline constexpr std::size_t kMostKinds      = 6;      // Each gets a line of the summary.
inline constexpr int    kFewestOfAKind       = 5;      // Flights; fewer are exceptions...
inline constexpr double kLeastKindShare      = 0.08;   // ...as is a smaller share.
inline constexpr int    kMostCourseStates    = 7;      // Each kind's automaton must be proved in a moment.

// ---- Laws
inline constexpr double kLetterDwell         = 2;      // Modes are sent once a second, so two can be that far apart.
inline constexpr double kLawPatience         = 10;     // A longer gap may hide the very answer that a law waits for.
inline constexpr int    kFewestLawFlights    = 6;      // Fewer cannot outweigh the formulas tried.
inline constexpr std::size_t kFewestTriples  = 100;    // The screen ranks true ones near the top...
inline constexpr std::size_t kGroupsWorthFilling = 1000; // ...but with few symbols there is time for more.
inline constexpr double kDistinctChances     = 0.05;   // Of the formulas tried; most fail at once, or fail together.
inline constexpr double kSpareOdds           = 1000;   // Against chance, even if only one pair is tried.
inline constexpr double kSurpriseBeyondHabit = 0.3;    // Of that needed; the rest may come from each symbol's usual course.
inline constexpr double kReadingSurprise     = 2;      // Times as much between readings alone, whose edges wander.
inline constexpr double kLeastShift          = 0.1;    // Of a flight; a smaller shift leaves the symbols in step.
inline constexpr double kRoughSurprise       = 0.25;   // Of the surprise needed; 64 words without deadlines see only part.
inline constexpr int    kPlainSize           = 5;      // That of `G (a -> F b)`. Each node more...
inline constexpr double kSizeCost            = 0.5;    // ...costs these nats on top of chance, for the reader's trouble.
inline constexpr int    kNomineesPerSize     = 3;      // The tightest may not be robust.
inline constexpr std::size_t kDrawsInAll     = 1000;   // For each symbol; the chance a flight is then known to 1.5%...
inline constexpr std::size_t kFewestDraws    = 8;      // ...and each flight can show that it nearly always fails.
inline constexpr double kLawSkew             = 0.4;    // By which a message may come earlier or later than it ever did.
inline constexpr double kDwellSlack          = 0.2;    // A letter that only just counted may not count next time.
inline constexpr double kLeastDelay          = 3;      // A deadline leaves a letter's dwell and a message's delay.
inline constexpr double kWaitCaution         = 0.6;    // An autopilot's timers have lighter tails than dropouts.
inline constexpr double kLongestDeadline     = 0.4;    // Of a flight; the landing comes about as soon as a later one.
inline constexpr double kTimelyAlert         = 20;     // An alert this late is worth half...
inline constexpr double kLateCredit          = 0.3;    // ...beyond what one after landing is worth.
inline constexpr double kReadingSlipWeight   = 0.15;   // Bounds already watch the numbers; only laws watch decisions.
inline constexpr double kSizeDiscount        = 0.85;   // A node or a cut more must catch this much more.
inline constexpr int    kTrendNodes          = 5;      // A trend counts as so many nodes: it often coincides by habit.
inline constexpr int    kKindNodes           = 2;      // So does holding for one kind only, on fewer flights.
inline constexpr double kOnceDiscount        = 0.6;    // What holds only from the start tells of missions more than of the vehicle.
inline constexpr double kRiddleDiscount      = 0.05;   // A formula without a plain sentence comes last.
inline constexpr double kLeastLawGain        = 0.04;   // Of one symbol's slips; less is not worth a false alarm's risk.
inline constexpr std::size_t kMostLaws       = 20;     // A page.

// ---- Stays
inline constexpr std::size_t kHaltsPerSymbol = 24;     // Enough to tell what such moments have in common.
inline constexpr double kLongestStay         = 30;     // What lasts longer is a leg of the mission, not a wait.
inline constexpr int    kFewestStayFlights   = 8;      // A longest wait means little among fewer.
inline constexpr double kSureStayFlights     = 40;     // Stays are the tightest of many tried, so fewer flights need a wider margin.
inline constexpr int    kFlightsToOutlast    = 2;      // One long stay may be a freak.
inline constexpr double kLeastStayGain       = 0.1;    // Of the stalls before one symbol.
inline constexpr std::size_t kMostStays      = 8;      // Each is a chance of a false alarm.

// ---- Wear
inline constexpr int    kGaugeSamples        = 300;    // More move no median.
inline constexpr int    kFewestTrendFlights  = 12;     // Fewer cannot show both a level and a ramp.
inline constexpr int    kFlightsOfNow        = 5;      // More than one windy day's.
inline constexpr double kSpikeSteps          = 4;      // Usual steps between flights; further from its neighbours, a flight is odd.
inline constexpr double kLeastClarity        = 7;      // Standard errors; hundreds of gauges are tried, again and again.
inline constexpr double kUtterClarity        = 1000;   // That of a ramp without scatter.
inline constexpr double kLeastStandOut       = 2;      // Scatters by which each of the last flights must have moved.
inline constexpr double kLeastOwnShare       = 0.5;    // Of the ramp must remain beside any one circumstance...
inline constexpr double kLeastOwnClarity     = 4;      // ...and still be no accident.
inline constexpr double kLeastWear           = 0.1;    // Of the headroom; less is true, and worth nobody's time...
inline constexpr double kLeastPartWear       = 0.05;   // ...unless it names a part that can be looked at.

// ---- Interest, from 0 to 1. It orders the list, and decides no alert.
inline constexpr double kLawInterest         = 1;      // What no bound can say...
inline constexpr double kStayInterest        = 0.9;    // ...and its simpler kin.
inline constexpr double kCommandInterest     = 1;      // The vehicle does as it is told.
inline constexpr double kLevelInterest       = 0.8;    // What hand-written checks say.
inline constexpr double kRelationInterest    = 0.7;    // Its physics.
inline constexpr double kCouplingInterest    = 0.3;    // The same, with more terms than a pilot follows.
inline constexpr double kResponseInterest    = 0.35;   // A command's effect, told less directly.
inline constexpr double kBalanceInterest     = 0.9;    // What operators ask for most.
inline constexpr double kEchoInterest        = 0.15;   // A relation, told less exactly.
inline constexpr double kTextureInterest     = 0.04;   // There are several for every signal.
inline constexpr double kReversalInterest    = 0.4;    // Half a relation.
inline constexpr double kPhasesInterest      = 0.4;    // One rule that sums up a flight...
inline constexpr double kOrderInterest       = 0.2;    // ...and the parts of it.
inline constexpr double kRoughnessInterest   = 0.2;    // True of any working sensor...
inline constexpr double kSilenceInterest     = 0.2;    // ...and of any link.
inline constexpr double kDurationInterest    = 0.1;    // Mostly flags that never came up.
inline constexpr double kStuckInterest       = 0.05;   // There is one for every signal...
inline constexpr double kMissingInterest     = 0.03;   // ...as of these.
inline constexpr double kCommandWidth        = 16;     // Spreads of the error at which a command's bound is half as telling.
inline constexpr double kLevelWidth          = 4;      // The same for a level.
inline constexpr double kWordyInterest       = 0.5;    // A mean or a single step takes more words to say.
inline constexpr double kBehaviourInterest   = 0.4;    // So does a behaviour.
inline constexpr double kCopyFit             = 0.995;  // A closer fit is one quantity sent twice...
inline constexpr double kCopyInterest        = 0.2;    // ...and that they agree is no news.
inline constexpr double kPastZeroInterest    = 0.1;    // "Never below -3" is true of a speed, and tells nothing.
inline constexpr double kRepeatDiscount      = 0.5;    // For each earlier rule on a signal, so that a page covers all.
// clang-format on

}  // namespace tacit::mining::tuning
