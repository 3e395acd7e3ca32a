"""Moving an operation to another place in its machine's order."""

from fjscore.check import Violation
from fjscore.explain.editing.plan import Blocked, EditedPlan, Operation, job_index
from fjscore.explain.editing.sequencer import Orders, Sequencer, SequencingInstance
from fjscore.model import InputError


def reorder(
    instance: SequencingInstance, plan: EditedPlan, job: str, place: int, step: int = 0
) -> EditedPlan:
    """Give a job, or this ``step`` of its route, that place on its machine, and lock it there.

    Both count from 0, and work of no duration has no place. All work then starts as early as the
    orders allow. If they go against a route or a precedence there are no such times, so the
    schedule stays as it is and the plan is ``blocked``.
    """
    job_index(instance, job)
    sequencer, operation = Sequencer(instance, plan.schedule), (job, step)
    orders = with_moved(sequencer, sequencer.orders_of(plan.schedule), operation, place)
    if link := sequencer.broken_link(orders):
        return plan._replace(blocked=Blocked(operation, place, _fault(*link)))
    locks = plan.locks._replace(operations=plan.locks.operations | {operation})
    return EditedPlan(sequencer.timed(orders).schedule, locks)


def with_moved(sequencer: Sequencer, orders: Orders, operation: Operation, place: int) -> Orders:
    job, step = operation
    if (work := sequencer.work.get(operation)) is None:
        raise InputError(f"{job!r} has no operation {step + 1}.")
    if not work.duration:
        raise InputError(f"That work of {job!r} takes no time, so it has no place in an order.")
    others = [own for own in orders[work.machine] if own != operation]
    if not 0 <= place <= len(others):
        raise InputError(f"There is no place {place + 1:,} in an order of {len(others) + 1:,}.")
    return orders | {work.machine: [*others[:place], operation, *others[place:]]}


def _fault(before: Operation, after: Operation) -> Violation:
    if before[0] != after[0]:
        message = f"In that order, {after[0]!r} would start before {before[0]!r}, which it follows."
        return Violation("precedence", message, (before[0], after[0]))
    message = (
        f"In that order, {after[0]!r} would start operation {after[1] + 1} before the one before "
        "it ends."
    )
    return Violation("precedence", message, (after[0],))
