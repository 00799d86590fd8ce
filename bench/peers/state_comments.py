"""Lists the [state, text] of each comment that should count for a state, without any of Karmacast's code."""

import bz2
import json
import re
import sys

STATES = """alabama,alaska,arizona,arkansas,california,colorado,connecticut,delaware,district of columbia,florida,
georgia,hawaii,idaho,illinois,indiana,iowa,kansas,kentucky,louisiana,maine,maryland,massachusetts,michigan,
minnesota,mississippi,missouri,montana,nebraska,nevada,new hampshire,new jersey,new mexico,new york,
north carolina,north dakota,ohio,oklahoma,oregon,pennsylvania,rhode island,south carolina,south dakota,
tennessee,texas,utah,vermont,virginia,washington,west virginia,wisconsin,wyoming""".replace("\n", "").split(",")

rows = []
for line in bz2.open(sys.argv[1], "rt"):
    comment = json.loads(line)
    state = (comment["author_flair_text"] or "").lower()
    text = comment["body"].replace("&gt;", ">").replace("&lt;", "<").replace("&amp;", "&")
    left_out = text in ("[deleted]", "[removed]") or text.lstrip().startswith(">") or re.search(r"(^|\s)/s\b", text)
    if state in STATES and not left_out:
        rows.append([state, text])
print(json.dumps(rows))
