"""From typed addresses to points, offline, by the addresses in the user's own map."""

from twin.addresses.book import AddressBook, read_book, write_book
from twin.addresses.find import AddressFinder, Status
from twin.addresses.rows import locate_rows, typed_addresses
from twin.addresses.streets import build_book
