"""The covered auto symbols of the business auto and auto dealers coverage forms."""

BUSINESS_AUTO_SYMBOLS = {
    1: "any auto",
    2: "owned autos",
    3: "owned private passenger autos",
    4: "owned autos other than private passenger",
    5: "owned autos that must have no-fault",
    6: "owned autos that must have uninsured motorists",
    7: "scheduled autos",
    8: "hired autos",
    9: "non-owned autos",
    19: "mobile equipment that must be insured as an auto",
}
DEALER_SYMBOLS = {
    21: "any auto",
    22: "owned autos",
    23: "owned private passenger autos",
    24: "owned autos other than private passenger",
    25: "owned autos that must have no-fault",
    26: "owned autos that must have uninsured motorists",
    27: "scheduled autos",
    28: "hired autos",
    29: "non-owned autos used in the dealership",
    30: "customers' autos left for service or storage",
    31: "the dealer's autos held for sale",
}
SYMBOLS = BUSINESS_AUTO_SYMBOLS | DEALER_SYMBOLS
