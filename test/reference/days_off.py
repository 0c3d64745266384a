"""The federal days off and Easter Sundays of some years, by pandas."""

import json
import sys

from dateutil.easter import easter
from pandas.tseries.holiday import USFederalHolidayCalendar

first, last = json.load(sys.stdin)
days_off = USFederalHolidayCalendar().holidays(f"{first}-01-01", f"{last}-12-31")
json.dump(
    {"daysOff": list(days_off.strftime("%Y-%m-%d")), "easters": [str(easter(year)) for year in range(first, last + 1)]},
    sys.stdout,
)
