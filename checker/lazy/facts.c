#include "checker/lazy/facts.h"

#include "checker/lazy/unify.h"

static const Predicate *predicate_of(const Plan *plan, uint32_t predicate) {
  return &plan->program->predicates.items[predicate];
}

static void add_threats(Plan *plan, Watch watch, Node node) {
  uint32_t index = plan->nodes.items[node].step;
  const Step *step = step_at(plan, index);
  if (node == watch.to || (!watch.absent && node == watch.from))
    return;
  const FactVec *facts = watch.absent ? &step->produces : &step->deletes;
  VEC_EACH (fact, *facts)
    if (fact->predicate == watch.fact.predicate &&
        may_unify(&plan->store, fact->arguments, watch.fact.arguments))
      add_task(plan, (Task){.kind = watch.absent ? TASK_ABSENCE : TASK_CLOBBER,
                            .want.node = watch.to,
                            .term = watch.fact.arguments,
                            .other = fact->arguments,
                            .predicate = fact->predicate,
                            .step = index,
                            .from = watch.absent ? node : watch.from});
}

static void add_watch(Plan *plan, Watch watch) {
  STACK_PUSH(plan->watches, watch);
  for (Node node = 0; node < plan->nodes.count; node++)
    if (plan->nodes.items[node].kind == NODE_STEP)
      add_threats(plan, watch, node);
}

void add_fact_tasks(Plan *plan, uint32_t index) {
  const Step *step = step_at(plan, index);
  Node node = plan->node_of[index];
  if (step->produces.count || step->deletes.count)
    for (uint32_t i = 0; i < plan->watches.count; i++)
      add_threats(plan, plan->watches.items[i], node);
  VEC_EACH (fact, step->absent)
    add_watch(plan, (Watch){.fact = *fact, .to = node, .absent = true});
  VEC_EACH (fact, step->reads)
    add_task(plan, (Task){.kind = TASK_DEMAND,
                          .want.node = node,
                          .term = fact->arguments,
                          .predicate = fact->predicate});
}

static bool already_holds(Plan *plan, const Task *task) {
  const Predicate *predicate = predicate_of(plan, task->predicate);
  if (predicate->deleters.count)
    return false;
  VEC_EACH (use, predicate->producers) {
    Node node = plan->node_of[use->step];
    if (node != NO_NODE && is_before(plan, node, task->want.node) &&
        same(&plan->store, use->arguments, task->term))
      return true;
  }
  return false;
}

static bool is_harmless(Plan *plan, const Task *task) {
  Node threat = plan->node_of[task->step];
  return is_before(plan, task->want.node, threat) ||
         (task->kind == TASK_CLOBBER && is_before(plan, threat, task->from)) ||
         !may_unify(&plan->store, task->term, task->other);
}

bool settle_fact_task(Plan *plan, uint32_t index) {
  Task task = plan->tasks.items[index];
  if (task.kind == TASK_DEMAND ? already_holds(plan, &task) : is_harmless(plan, &task)) {
    finish_task(plan, index);
  } else if (task.kind == TASK_ABSENCE && !predicate_of(plan, task.predicate)->deleters.count &&
             is_before(plan, task.from, task.want.node)) {
    finish_task(plan, index);
    return keep_apart(plan, task.term, task.other);
  }
  return true;
}

static void offer_use(Plan *plan, const Task *task, Options *options, const FactUse *use) {
  bool demand = task->kind == TASK_DEMAND;
  Node node = plan->node_of[use->step];
  if (!is_instance_on_offer(plan, step_at(plan, use->step)->instance) ||
      !can_precede(plan, use->step, task->want.node) ||
      (!demand && node != NO_NODE && is_at_or_before(plan, node, task->from)) ||
      !may_unify(&plan->store, use->arguments, demand ? task->term : task->other))
    return;
  STACK_PUSH(*options, (Option){.kind = demand ? OPTION_SUPPORT : OPTION_RETRACT,
                                .step = use->step,
                                .term = use->arguments});
}

void offer_fact_options(Plan *plan, const Task *task, Options *options) {
  const Predicate *predicate = predicate_of(plan, task->predicate);
  if (task->kind == TASK_DEMAND) {
    VEC_EACH (use, predicate->producers)
      offer_use(plan, task, options, use);
    return;
  }
  Node threat = plan->node_of[task->step];
  if (!must_match(&plan->store, task->term, task->other))
    STACK_PUSH(*options, (Option){.kind = OPTION_DIFFER});
  offer_order(plan, options, task->want.node, threat);
  if (task->kind == TASK_CLOBBER)
    offer_order(plan, options, threat, task->from);
  else
    VEC_EACH (use, predicate->deleters)
      offer_use(plan, task, options, use);
}

bool apply_fact_option(Plan *plan, const Task *task, const Option *option) {
  if (option->kind == OPTION_DIFFER)
    return keep_apart(plan, task->term, task->other);
  bool support = option->kind == OPTION_SUPPORT;
  if (!equate(plan, option->term, support ? task->term : task->other) ||
      !take_step(plan, option->step))
    return false;
  Node node = plan->node_of[option->step];
  if (support && predicate_of(plan, task->predicate)->deleters.count)
    add_watch(plan, (Watch){{task->predicate, task->term}, node, task->want.node, false});
  return put_before(plan, node, task->want.node) && (support || put_before(plan, task->from, node));
}
