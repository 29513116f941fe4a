"""A tiny made-up city, to fill in."""

TEMPLATES = {
    "nodes": "id,name,lat,lon,population\n"
    "A,Centre,48.000,9.000,12000\nB,North,48.040,9.010,8000\nC,East,48.005,9.070,5000\n",
    "demand": "origin,destination,trips\nA,B,400\nB,A,900\nA,C,250\nC,A,600\nB,C,80\nC,B,60\n",
    "times": "origin,destination,minutes\nA,B,16\nB,A,18\nA,C,20\nC,A,21\nB,C,24\nC,B,24\n",
}
