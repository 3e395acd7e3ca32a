"""A small invented GTFS feed, and ways to change and pack it."""

import io
import zipfile

from fjscore.formats import read_bytes

WEEK = "monday,tuesday,wednesday,thursday,friday,saturday,sunday"
FEED = {
    "routes.txt": """route_id,route_short_name,route_long_name,route_type
r1,1,Mill – Quay,3
r2,2,Quay – Isle,4
""",
    "stops.txt": """stop_id,stop_name,stop_lat,stop_lon,parent_station
m,Mühle,50.00,8.00,
k,Market,50.02,8.00,
q,Quay,50.05,8.00,
i,Isle,50.10,8.10,
""",
    "calendar.txt": f"""service_id,{WEEK},start_date,end_date
work,1,1,1,1,1,0,0,20250303,20250316
all,1,1,1,1,1,1,1,20250303,20250316
rest,0,0,0,0,0,1,1,20250303,20250316
""",
    "trips.txt": """route_id,service_id,trip_id,trip_headsign,block_id,note
r1,work,a,Quay,b1,"one, two"
r1,work,b,Mill,b2,
r1,all,c,Quay,b1,
r1,rest,d,Mill,b1,
r2,work,f,Isle,b9,
""",
    "stop_times.txt": """trip_id,arrival_time,departure_time,stop_id,stop_sequence
a,7:58:00,8:00:00,m,1
a,,,k,2
a,08:30:00,08:35:00,q,10
b,08:40:00,08:40:00,q,1
b,09:10:00,09:10:00,m,2
c,23:50:00,23:50:00,m,0
c,24:20:00,24:20:00,q,1
d,10:00:00,10:00:00,q,1
d,10:30:00,10:30:00,m,2
f,12:00:00,12:00:00,q,1
f,12:45:00,12:45:00,i,2
""",
}


def zipped(files, folder="", encoding="utf-8", method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, text in files.items():
            if text is not None:
                archive.writestr(
                    folder + name, text.encode(encoding) if isinstance(text, str) else text
                )
    return packed.getvalue()


def changed(name, old, new):
    assert old in FEED[name]
    return {name: FEED[name].replace(old, new)}


def reading(changes=(), **options):
    return read_bytes(zipped(FEED | dict(changes)), "town.zip", **options)
