"""A grant's forecast in sentences that a funder can read. The window shows the same ones."""

from __future__ import annotations

from datetime import timedelta
from functools import partial
from math import ceil

from ba_desktop.core.words import count, listing, long_date, percent
from ba_desktop.design import wording as words
from ba_desktop.design.results import Likely
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.grant.health import HealthForecast
from ba_desktop.grant.health_checks import PUBLISHED_PAYBACK_YEARS
from ba_desktop.grant.terms import LONGEST_HEALTH_YEARS, Payer
from ba_desktop.programme.contact_words import kind_word, plural_words
from ba_desktop.programme.recognition import schedule_shortfalls
from ba_desktop.programme.standard import Standard
from ba_desktop.report import formats

_FEW_CASES = 3
RANGES = "A likely range holds 80% of what may happen, so one programme in five falls outside it."
SAVINGS_ARE_MODELLED = (
    "These savings are modelled, not observed. Studies of insurance claims found no net saving in "
    "a programme's first two years (PMC7518987, PMC6702599). Most cases that are averted are "
    "delayed, and any saving goes to whoever pays for medical care."
)


def _money_span(forecast: GrantForecast, likely: Likely) -> str:
    return f"{words.rough_span(likely)} {forecast.programme.currency}".strip()


def _varies(amount: Likely) -> bool:
    return amount.high - amount.low >= 1


def _share(share: float) -> str:
    return f"{100 * share:.3g}%"


def period(forecast: GrantForecast) -> str:
    last = forecast.intake.month_starts[-1] - timedelta(1)
    return f"{long_date(forecast.grant.start)} to {long_date(last)}"


def summary(forecast: GrantForecast) -> str:
    grant, programme, ranges = forecast.grant, forecast.programme, forecast.money.ranges
    classes = forecast.intake.classes
    offered = count(classes, "weight-loss class", "weight-loss classes") if classes else ""
    said = [
        f"{grant.organisation or 'The applicant'} proposes to run "
        f"{offered or 'a weight-loss programme'} for about "
        f"{words.people_text(ranges.starters.mean)} over {count(grant.months, 'month')}, at a cost "
        f"of {words.money(programme, ranges.cost.mean)}.",
        _funding(forecast),
    ]
    if not forecast.outside_evidence:
        successes = forecast.appraisal.result.recorded_successes
        said.append(
            f"We expect about {words.people_text(successes.mean)} (likely "
            f"{words.span(successes, words.whole)}) to record a loss of at least "
            f"{words.target(programme)} of their weight."
        )
    if health := forecast.health:
        cases = health.over(health.inputs.years).cases_averted
        figure = words.whole if cases.mean >= _FEW_CASES else formats.TENTHS.text
        said.append(
            f"By a simple model, that means about {figure(cases.mean)} fewer cases of type 2 "
            f"diabetes (likely {words.span(cases, figure)}) within "
            f"{count(health.inputs.years, 'year')}."
        )
    return " ".join(filter(None, said))


def _funding(forecast: GrantForecast) -> str:
    ranges, money = forecast.money.ranges, partial(words.money, forecast.programme)
    if not ranges.income.mean:
        return ""
    net, needed = ranges.net_cost.mean, ranges.largest_shortfall.mean
    said = f"Payers' fees are expected to bring {money(ranges.income.mean)}, which leaves "
    said += f"{money(net)} to be funded." if net > 0 else f"a surplus of {money(-net)}."
    if round(needed) > max(round(net), 0):
        said += f" Costs come before fees, so {money(needed)} is needed at the lowest point."
    return said


def need(forecast: GrantForecast) -> str:
    referrals = forecast.grant.enrolment
    said = (
        f"We expect {referrals.referrals_per_month:,g} referrals a month, and "
        f"{_share(referrals.start_share)} of those referred to start."
    )
    if health := forecast.health:
        years = health.inputs.years
        said += (
            f" They are adults at high risk of type 2 diabetes: with no programme, "
            f"{_share(health.inputs.yearly_incidence)} would develop it each year, or about "
            f"{words.whole(health.over(years).cases_without)} of our "
            f"{words.whole(health.starters)} participants within {count(years, 'year')}."
        )
    return said


def curriculum(forecast: GrantForecast) -> str:
    programme = forecast.programme
    return " ".join([words.core_summary(programme), *words.schedules(programme)])


def openings(forecast: GrantForecast) -> str:
    intake, weeks = forecast.intake, forecast.grant.enrolment.class_every_weeks
    first, last = (long_date(intake.opening_dates[place]) for place in (0, -1))
    when = f"every {count(weeks, 'week').removeprefix('1 ')}, from {first} to {last}"
    when = f"on {first}" if first == last else when
    if not intake.classes:
        return f"About {words.people_text(intake.starters_at_once)} will start {when}."
    opening = (
        "A class opens" if intake.classes_at_once == 1 else f"{intake.classes_at_once} classes open"
    )
    return (
        f"{opening} {when}, with about {words.people_text(intake.class_size)} in "
        f"{forecast.programme.seats} seats. At the busiest, about "
        f"{words.people_text(forecast.delivery.attending.max())} will be taking part at once."
    )


def follow_up(forecast: GrantForecast) -> str:
    programme, extras = forecast.programme, forecast.appraisal.result.extras
    if not extras:
        return ""
    said = [
        f"Up to {words.money(programme, forecast.grant.extras_per_person)} for each person goes to "
        f"extra {plural_words(programme, programme.extra_kinds)}, and the average "
        f"person has {extras.held_per_person:.1f} of them."
    ]
    for rule in programme.rules_in_force:
        values = {name: f"{value:g}" for name, value in rule if not isinstance(value, str)}
        contacts = count(rule.calls, kind_word(programme, rule.contact))
        said.append(f"{rule.condition.format(**values).replace(' %', '%')}, they get {contacts}.")
    return " ".join(said)


def staffing(forecast: GrantForecast) -> str:
    grant, hours = forecast.grant, forecast.delivery.weekly_hours
    available = forecast.delivery.available_hours
    said = (
        f"The work takes {hours.mean():.1f} coach hours in the average week, and "
        f"{hours.max():.1f} in the busiest"
    )
    said += "." if available is None else f", against {available:g} available."
    minutes = {"preparing classes": grant.preparation_minutes, "enrolling": grant.enrolling_minutes}
    left_out = [use for use, own in minutes.items() if not own]
    if not all(map(forecast.programme.is_group, (kind for kind, _ in forecast.delivery.held))):
        left_out.append("calls or visits that are missed")
    return f"{said} No time is counted for {listing(left_out)}." if left_out else said


def costs(forecast: GrantForecast) -> str:
    programme, ranges = forecast.programme, forecast.money.ranges
    each = words.money(programme, ranges.cost.mean / ranges.starters.mean)
    said = f"The cost comes to {each} for each person who starts."
    if not _varies(ranges.cost):
        return said
    return (
        f"{said} The total is likely to be {_money_span(forecast, ranges.cost)}, if referrals "
        "come at the rate expected."
    )


def payers(forecast: GrantForecast) -> str:
    return " ".join(_payer(forecast, payer) for payer in forecast.grant.payers)


def _payer(forecast: GrantForecast, payer: Payer) -> str:
    programme = forecast.programme
    fees = [
        f"{words.money(programme, paid.amount)} for a recorded loss of {paid.loss_percent:g}%"
        for paid in payer.milestones
        if paid.amount
    ]
    if payer.per_session:
        cap = "" if payer.most_sessions is None else f" (up to {payer.most_sessions})"
        fees.insert(
            0, f"{words.money(programme, payer.per_session)} for each session attended{cap}"
        )
    return (
        f"{payer.name} is expected to cover {_share(payer.share)} of participants, and to pay "
        f"{listing(fees, len(fees)) or 'nothing'}."
    )


def cash_flow(forecast: GrantForecast) -> str:
    money, ranges = forecast.money, forecast.money.ranges
    if not money.income.any():
        return "No income from fees is expected, so the grant has to cover the whole cost."
    said = f"Fees are likely to bring {_money_span(forecast, ranges.income)}."
    if not (shortfall := ranges.largest_shortfall).mean:
        return f"{said} Income so far covers the cost so far in every month."
    month = int(money.balance.argmin()) + 1
    return (
        f"{said} The largest shortfall is {words.money(forecast.programme, shortfall.mean)} "
        f"(likely {words.rough_span(shortfall)}), at the end of month {month}. Fees "
        "are counted when they are earned, and payers may take months to pay."
    )


def break_even(forecast: GrantForecast) -> str:
    money, programme, seats = forecast.money, forecast.programme, forecast.programme.seats
    if not forecast.grant.payers:
        return ""
    size, fee = money.break_even_class_size, money.break_even_fee
    if size is None:
        said = "No number of people breaks even, because each costs more than their fees bring."
    elif seats and size > seats:
        said = (
            f"No class size breaks even: it would take {ceil(size):,} people in each class, which "
            f"has {seats} seats."
        )
    else:
        people = count(max(ceil(size), 1), "person", "people")
        said = f"Fees cover the cost with {people} {'in each class' if seats else 'at each start'}."
    if fee is None:
        return f"{said} No fee breaks even, because no payer covers any session."
    return (
        f"{said} At the expected numbers, a fee of {words.money(programme, fee)} a session from "
        f"{'every' if len(forecast.grant.payers) > 1 else 'the'} payer would break even."
    )


def beside_published(forecast: GrantForecast) -> str:
    result = forecast.appraisal.result
    return (
        f"Our forecast, by last recorded weight, is a mean loss of "
        f"{words.loss(result.recorded_mean_loss_percent.mean)}, with "
        f"{words.share(result.recorded_share_reaching_target.mean)} reaching "
        f"{words.target(forecast.programme)}."
    )


def recognition(forecast: GrantForecast) -> str:
    if shortfalls := schedule_shortfalls(forecast.programme, Standard()):
        return f"This design cannot earn the CDC's recognition. {' '.join(shortfalls)}"
    return (
        f"The chance that six months' classes meet the CDC's standard for full recognition is "
        f"{percent(forecast.chance_of_recognition)}, by weight and attendance alone. People can "
        "also qualify by activity or HbA1c, which are not forecast."
    )


def payback(health: HealthForecast) -> str:
    if not (year := health.payback_year):
        return f"Medical savings do not repay the cost within {LONGEST_HEALTH_YEARS} years."
    said = f"Medical savings repay the cost in year {year} from each person's start."
    soonest, latest = PUBLISHED_PAYBACK_YEARS
    if year < soonest:
        said += f" Published models found {soonest} to {latest} years, so this may be optimistic."
    return said


def health_method(health: HealthForecast) -> str:
    return (
        "Each month, a person at risk may develop diabetes or die. The risk falls for as long as "
        "participants weigh less than they would with no programme, and that difference shrinks as "
        "weight is regained. A QALY is a year of life in full health. Savings and QALYs are "
        f"discounted at {health.inputs.discount_percent:g}% a year, and cases are not. The ranges "
        "include doubt about the inputs."
    )
