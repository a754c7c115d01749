"""Which side of the road a place drives on. Time zones follow borders, so theirs stand in for a map of countries."""

from typing import Literal

from twin.zones import zone_at

DrivingSide = Literal["left", "right"]

_LEFT_BY_AREA = {
    "Africa": "Blantyre Dar_es_Salaam Gaborone Harare Johannesburg Kampala Lusaka Maputo Maseru Mbabane Nairobi "
    "Windhoek",
    "America": "Anguilla Antigua Barbados Cayman Dominica Grand_Turk Grenada Guyana Jamaica Montserrat Nassau "
    "Paramaribo Port_of_Spain St_Kitts St_Lucia St_Thomas St_Vincent Tortola",
    "Asia": "Bangkok Brunei Colombo Dhaka Dili Famagusta Hong_Kong Jakarta Jayapura Karachi Kathmandu Kolkata "
    "Kuala_Lumpur Kuching Macau Makassar Nicosia Pontianak Singapore Thimphu Tokyo",
    "Atlantic": "Bermuda South_Georgia St_Helena Stanley",
    "Europe": "Dublin Guernsey Isle_of_Man Jersey London Malta",
    "Indian": "Christmas Cocos Mahe Maldives Mauritius",
    "Pacific": "Apia Auckland Bougainville Chatham Fakaofo Fiji Funafuti Guadalcanal Kanton Kiritimati Nauru Niue "
    "Norfolk Pitcairn Port_Moresby Rarotonga Tarawa Tongatapu",
}
# Bangkok's zone also covers the north of Vietnam. This sum of longitude and latitude runs through Laos, between them.
_VIETNAM_FROM_DEG = 122.8


def side_at(lon: float, lat: float) -> DrivingSide:
    area, _, city = zone_at(lon, lat).partition("/")
    if city == "Bangkok" and lon + lat > _VIETNAM_FROM_DEG:
        return "right"
    return "left" if area == "Australia" or city in _LEFT_BY_AREA.get(area, "").split() else "right"
