/* From one check to the next, the last model often still holds. */
#include "solve/way.h"

static bool applies(const Search *search, const Question *question) {
  return is_staged_without_binders(search, question) && !question->goal &&
         search->models.remembered.count;
}

static Answer take_turn(Turn *turn) {
  Models *models = &turn->search->models;
  turn->is_retired = true;
  trial_recall(models);
  return trial_passes(models, turn->question->assumed) ? ANSWER_SAT : ANSWER_UNKNOWN;
}

const Way PREVIOUS_WAY = {"previous", .applies = applies, .take_turn = take_turn};
