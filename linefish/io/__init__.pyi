from .at_age import read_catch_at_age as read_catch_at_age
from .lengths import read_lengths as read_lengths
from .lowestoft import read_lowestoft as read_lowestoft
from .records import read_catches as read_catches
from .records import read_fish as read_fish
from .series import read_series as read_series
from .table import read_table as read_table
