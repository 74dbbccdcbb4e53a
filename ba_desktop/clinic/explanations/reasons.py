"""Why a participant has the plan that they have, in plain words."""

from __future__ import annotations

from datetime import date

from ba_desktop.clinic.explanations.obstacles import Obstacle, obstacle
from ba_desktop.clinic.explanations.what_if import what_if
from ba_desktop.clinic.progress.cause_words import absence_text, change_text, regain_text
from ba_desktop.clinic.progress.concerns import concerns
from ba_desktop.clinic.progress.status import has_reached
from ba_desktop.clinic.progress.weight_change import last_weigh_in
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count, long_date, percent, plural_of, points, short_date, spelt
from ba_desktop.planning.follow_up import MOST_ATTEMPTS, Absence
from ba_desktop.planning.menus import has_left
from ba_desktop.programme.contact import WEEK, days_of
from ba_desktop.programme.contact_words import (
    capitalised,
    common_word,
    core_word,
    counted_kinds,
    extra_word,
    kind_word,
)
from ba_desktop.programme.programme import Programme

_SOON_DAYS = 5 * WEEK
"""What is true of someone today explains a contact only this far ahead."""
_LONG_WAIT_DAYS = 3 * WEEK
_CLOSE_PERCENT = 1.5
_EPISODES = {
    "missed": "missed sessions",
    "slow start": "a slow start",
    "regain": "a gain in weight",
}


def reasons(schedule: Schedule, id: str) -> list[str]:
    outlook, programme = schedule.by_id[id], schedule.project.programme
    case = outlook.case
    if outlook.forecast is None or outlook.belief is None:
        return [outlook.reason]
    if case.day_of(schedule.as_of) + 1 >= programme.days:
        return [f"Their programme ended on {long_date(case.date_of(programme.days))}."]
    said = [_worth(schedule, outlook)]
    if id in schedule.follow_ups:
        said.insert(0, f"They are due a follow-up. {follow_up_reason(schedule, id)}.")
    elif has_left(outlook.belief):
        said = [_absent(outlook)]
    elif id in schedule.menus and programme.extra_kinds:
        said.append(_one_more(schedule, outlook))
    if id in schedule.menus:
        said.append(_required(schedule, outlook))
    if outlook.extras and not case.held:
        word = extra_word(programme)
        source = "how the others have done" if schedule.visits_held else "published results"
        said.append(f"They have had no {word} yet, so its effect is judged from {source}.")
    if any(flag.holds_goals for flag in outlook.flags) and outlook.goals:
        said.append("Their step goal does not rise, because of the safety flag.")
    if not outlook.belief.history.has_steps and any(other.goals for other in schedule.outlooks):
        said.append("No steps are logged, so no step goals are set.")
    if outlook.belief.rests_on_prior:
        said.append("Their weigh-ins say little so far, so this leans on how others have done.")
    return [sentence for sentence in said if sentence]


def contact_reason(schedule: Schedule, id: str, day: date) -> str:
    """A few words on what the extra contact on this day is for, for whoever makes it."""
    outlook, is_soon = schedule.by_id[id], (day - schedule.as_of).days <= _SOON_DAYS
    if schedule.follow_up_on(id, day):
        return follow_up_reason(schedule, id)
    said = [concern.text for concern in concerns(outlook, schedule)]
    if is_soon and said:
        return ". ".join(said[:2])
    if day in outlook.case.participant.pinned:
        return "Booked by staff"
    if outlook.case.start is None:
        return "Booked earlier"
    standing, occasion = _standing(schedule, outlook), _occasion(schedule, outlook, day)
    if is_soon:
        return ". ".join(filter(None, ("Routine check-in", standing, occasion)))
    if occasion or outlook.case.is_pregnant:
        return occasion or "Routine check-in"
    return "To keep the weight off" if has_reached(outlook, schedule) else "To help them lose more"


def follow_up_reason(schedule: Schedule, id: str) -> str:
    """Why a rule asks for someone this week."""
    case, settings = schedule.by_id[id].case, schedule.project.settings
    rule, cause, reached, failed, _ = schedule.follow_ups[id].follow_up
    if reached:
        word = capitalised(kind_word(settings.programme, rule.contact))
        said = f"{word} {reached + 1} of {rule.calls} after {_EPISODES[rule.when]}"
    elif isinstance(cause, Absence):
        said = absence_text(cause, case, settings.programme)
        if cause.last_came is not None:
            said += f", and last came on {short_date(case.date_of(cause.last_came))}"
    elif rule.when == "regain":
        said = regain_text(cause, case, settings.weight_unit)
    else:
        said = f"Slow start: {change_text(cause, settings.weight_unit)}"
    return f"{said}. Attempt {failed + 1} of {MOST_ATTEMPTS}" if failed else said


def extra_noun(programme: Programme, word: str = "") -> str:
    """ "extra call" beside a curriculum, and otherwise "more visit"."""
    return f"{'extra' if programme.core else 'more'} {word or extra_word(programme)}"


def without_extras(programme: Programme) -> str:
    """What `Outlook.without_visits` assumes, to follow the word "with"."""
    if programme.core:
        return f"the {plural_of(core_word(programme))} alone"
    return f"no {plural_of(extra_noun(programme))}"


def _standing(schedule: Schedule, outlook: Outlook) -> str:
    settings, last, baseline_kg = (
        schedule.project.settings,
        last_weigh_in(outlook),
        outlook.baseline_kg,
    )
    if last is None or baseline_kg is None or outlook.case.day_of(last[0]) < WEEK:
        return ""
    if outlook.case.is_pregnant:
        return ""
    if has_reached(outlook, schedule):
        return "At the target: help to keep it off"
    to_go = last[1] - baseline_kg * settings.programme.target_share
    text = settings.weight_unit.text(to_go)
    is_close = 100 * to_go / baseline_kg <= _CLOSE_PERCENT
    return f"Close to the target: {text} to go" if is_close else f"{text} to go to the target"


def _occasion(schedule: Schedule, outlook: Outlook, day: date) -> str:
    """Where the day falls in the curriculum, if that explains it."""
    programme, own_day = schedule.project.programme, outlook.case.day_of(day)
    if core := days_of(outlook.case.core):
        before = max((other for other in core if other <= own_day), default=0)
        after = min((other for other in core if other > own_day), default=None)
        word = core_word(programme)
        if after is None:
            return f"The {plural_of(word)} are over"
        if after - before > _LONG_WAIT_DAYS:
            return f"{round((after - before) / WEEK)} weeks between {plural_of(word)}"
    return "The programme ends soon" if programme.days - own_day <= _SOON_DAYS else ""


def _absent(outlook: Outlook) -> str:
    last = last_weigh_in(outlook)
    seen = max([*outlook.case.held, *(last[:1] if last else ())])
    return (
        f"They were last seen on {long_date(seen)} and may not come back, so the planner adds "
        "nothing for them until they do. To ask them back, book a call yourself."
    )


def _worth(schedule: Schedule, outlook: Outlook) -> str:
    aided, alone, kinds = outlook.forecast, outlook.without_visits, [*outlook.extras.values()]
    programme = schedule.project.programme
    assert aided is not None
    if not kinds or alone is None:
        return f"With {without_extras(programme)}, the chance is {percent(aided.chance)}."
    subject, ending = counted_kinds(programme, kinds), "s" * (len(kinds) == 1)
    if len(set(kinds)) == 1:
        subject = spelt(len(kinds), extra_noun(programme, kind_word(programme, kinds[0])))
    before, after = percent(alone.chance), percent(aided.chance)
    if before != after and aided.chance > alone.chance:
        return f"{subject} raise{ending} the chance from {before} to {after}."
    text = schedule.project.settings.weight_unit.text
    extra = text(max(alone.mean_final_kg - aided.mean_final_kg, 0))
    if extra == text(0):
        return f"{subject} leave{ending} the chance at {after}."
    return f"{subject} leave{ending} the chance at {after}, but should take off another {extra}."


def _required(schedule: Schedule, outlook: Outlook) -> str:
    menu, programme = schedule.menus[outlook.id], schedule.project.programme
    case, extras = outlook.case, programme.extras
    given = {*case.participant.pinned, *schedule.known.appointments(outlook.id)}
    if fixed := [
        contact.kind for contact in menu.limits.pinned if case.date_of(contact.day) in given
    ]:
        word = common_word(programme, fixed)
        return f"{spelt(len(fixed), f'{word} is', f'{plural_of(word)} are')} already booked."
    if outlook.extras and len(outlook.extras) == menu.limits.least_visits:
        return f"Everyone gets at least {count(extras.least_per_person, extra_word(programme))}."
    if len(menu.required) > (outlook.id in schedule.follow_ups) and menu.limits.longest_gap_days:
        return f"Nobody still attending waits more than {extras.longest_gap_days} days."
    return ""


def _one_more(schedule: Schedule, outlook: Outlook) -> str:
    programme, planned = schedule.project.programme, len(outlook.extras)
    word, why = extra_word(programme), obstacle(schedule, outlook)
    assert outlook.forecast is not None
    if why is Obstacle.MAXIMUM:
        most = count(programme.extras.most_per_person, "extra " * bool(programme.core) + word)
        kept = ", and some of those are kept for follow-ups" if programme.rules_in_force else ""
        return f"Nobody may have more than {most} in all{kept}."
    if why is Obstacle.NO_DAY:
        return f"No open day is left for a further {word}."
    if why is Obstacle.HEALTH:
        return f"No {word} is added, because it could take them below a healthy weight."
    another = what_if(schedule, outlook.id, planned + 1).forecast
    subject = "another" if planned else f"one {extra_noun(programme)}"
    adds = f"{capitalised(subject)} would add {points(another.chance, outlook.forecast.chance)}"
    if why is Obstacle.WEEKS_FULL:
        return f"{adds}, but the weeks when it would help are full."
    if why is not Obstacle.MONEY:
        return f"{adds}."
    others = (other for other in schedule.outlooks if other is not outlook)
    if any(len(other.extras) > len(schedule.menus[other.id].required) for other in others):
        return f"{adds}, and is worth more to someone else."
    if schedule.cost_reserved:
        return f"{adds}, but the money is kept for follow-ups."
    return f"{adds}, but the budget is spent."
