"""Under 15 months in business, the underwriter may approve gross receipts rating."""

import json

from app.quote_files.quote_reader import parse_quote
from app.quote_files.quote_writer import quote_bytes
from tests.app.commands.test_term_commands import done
from tests.quotes import document, vehicle

TERMS = {
    "months_in_business": 9,
    "premium_year_before": 14_000,
    "premium_quarter_before": 14_000,
    "past": 2_000_000,
    "estimated": 3_000_000,
}


def trucker(**terms):
    tractors = [vehicle("50221")] * 5
    return document(*tractors, audit=TERMS | terms, coverages={"medical_payments": None})


def test_a_reason_approves_it_and_a_blank_one_does_not(saved):
    path = saved(trucker())
    unapproved = done("audit", path, "--json", "--approval-reason", " ")
    assert "Approve it, with a reason" in unapproved["problems"][0]
    approved = done("audit", path, "--json", "--approval-reason", "Owner has run fleets before")
    assert (approved["eligible"], approved["advance"][0]["premium"]) == (True, 21_000)
    assert "Owner has run" in done("audit", path, "--approval-reason", "Owner has run fleets")


def test_it_lifts_no_other_obstacle(saved):
    path = saved(trucker(approval_reason="Known owner", mainly_trip_leased=True))
    assert not done("audit", path, "--json")["eligible"]


def test_it_is_saved_as_format_2():
    quote = parse_quote(json.dumps(trucker(approval_reason="Known owner")), "test.json")
    written = json.loads(quote_bytes(quote))
    assert (written["format"], written["audit"]["approval_reason"]) == (2, "Known owner")
