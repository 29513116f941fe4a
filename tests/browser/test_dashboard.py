import json
import re

import pypdf
import pytest
from playwright.sync_api import expect

import hubline
from hubline.defaults import usual_options
from hubline.locations import SAMPLES
from pages.ui.shell import PAGES
from solver.settings import split_settings
from tests.browser.harness import dashboard, free_port, new_page
from tests.browser.planner import Planner
from tests.cities import AWKWARD_NAMES, awkward_city

CLASSROOM = hubline.load_city("classroom")


def test_a_newcomer_sees_a_designed_city_without_a_click(page, address):
    planner = Planner(page, address, "")
    planner.sees("No design is better")
    expect(planner.figure("Time saved")).to_contain_text(" h")
    expect(planner.map.locator(".hubline-legend")).to_contain_text("Line 3")
    expect(planner.map.locator(".leaflet-control-attribution")).to_contain_text("modelled")
    expect(planner.map.locator(".hubline-label").first).to_be_visible()
    for view in ("Stations", "A trip", "Who gains", "Proof and notes"):
        planner.press(view)
    planner.sees("hubline solve lines CITY")


@pytest.mark.parametrize("name", PAGES)
def test_each_page_opens_by_its_address(page, address, name):
    planner = Planner(page, address, f"/{name}?sample=classroom")
    planner.sees("Inner Berlin, 12 zones")
    planner.settle()
    assert page.title() == f"{name} · Hubline"


def test_a_job_survives_a_page_switch_and_a_refresh_and_can_be_stopped(page, address):
    planner = Planner(page, address, "?sample=classroom&method=alns&time_limit=600")
    planner.sees("best total")
    planner.go("City")
    planner.go("Design")
    page.reload()
    expect(planner.map.locator(".hubline-legend")).to_contain_text("Line 1")
    page.get_by_role("button", name="Stop", exact=True).last.click()
    planner.sees("Scenario 1")
    planner.type("Budget", 10)
    planner.sees("The settings have changed")
    planner.press("Find the best lines")
    planner.sees("the cheapest design found costs")
    expect(planner.figure("Time saved")).to_be_visible()


def test_drawing_editing_and_requiring_by_real_clicks(page, address):
    planner, places = Planner(page, address), CLASSROOM.coordinates
    options = split_settings(usual_options("lines", CLASSROOM))[1]

    def shows(line):
        saved = hubline.evaluate(CLASSROOM, [line], **options).analysis.figures[0].text
        expect(planner.figure("Time saved")).to_have_text(saved)

    planner.sees("Proven optimal")
    planner.press("Draw")
    planner.press("Start again")
    planner.press("From an empty map")
    page.keyboard.press("Escape")
    planner.on_map("window.hublineMap.stayed = true")
    for zone in (3, 5, 9):
        planner.click_at(*places[zone])
    shows("4,6,10")
    planner.click_at(*places[5])
    shows("4,10")
    planner.press("Undo")
    shows("4,6,10")
    planner.type("Name", "Ring")
    expect(planner.map.locator(".hubline-legend")).to_contain_text("Ring")
    assert planner.on_map("window.hublineMap.stayed")
    planner.press("Improve my design")
    planner.sees("Improved design. Proven optimal")
    planner.press("Require")
    planner.click_at(*places[11])
    planner.sees("The settings have changed")
    planner.press("Find the best lines")
    planner.sees("Proven optimal")
    expect(planner.map.locator(".hubline-label", has_text=CLASSROOM.names[11])).to_be_visible()
    planner.click_at(*places[0])
    planner.sees(f"Times from {CLASSROOM.names[0]}")


def test_a_kept_line_stays_and_its_segments_can_be_inspected(page, address):
    planner, places = (
        Planner(page, address, "?sample=classroom&existing=4,6,10&max_hubs=3"),
        CLASSROOM.coordinates,
    )
    planner.sees("Scenario 1")
    expect(planner.map.locator(".hubline-legend")).to_contain_text("Line 1 (existing)")
    planner.click_at(*(places[3] + places[5]) / 2)
    planner.sees("Riders on")


def test_uploads_keep_awkward_names_and_a_failed_one_changes_nothing(page, address, tmp_path):
    city = awkward_city()
    city.table(lon=city.coordinates[:, 0], lat=city.coordinates[:, 1]).to_csv(
        tmp_path / "nodes.csv", index=False
    )
    rows = "".join(
        f"{a},{b},10,{trips}\n"
        for a in city.ids
        for b, trips in zip(city.ids, range(1, 7), strict=True)
    )
    (tmp_path / "trips.csv").write_text("origin,destination,car,bus\n" + rows)
    planner = Planner(page, address, "?sample=classroom")
    planner.sees("Proven optimal")
    planner.go("City")
    planner.press("Upload")
    planner.upload(0, tmp_path / "nodes.csv")
    planner.upload(1, tmp_path / "trips.csv")
    planner.sees("needs the columns")
    planner.sees("Inner Berlin, 12 zones")
    planner.choose("Value column", "car")
    planner.press("Use this city")
    planner.sees("Proven optimal")
    planner.type("Most stops", 6)
    planner.type("Budget", 99999)
    planner.press("Find the best lines")
    expect(planner.map.locator(".hubline-label")).to_have_count(6)
    assert sorted(planner.map.locator(".hubline-label").all_text_contents()) == sorted(
        AWKWARD_NAMES
    )
    for place, name in zip(city.coordinates, AWKWARD_NAMES, strict=True):
        planner.click_at(*place)
        planner.sees(f"Times from {name}")


def test_the_exported_map_opens_from_disk_with_no_network(page, tmp_path):
    city, requests = awkward_city(), []
    hubline.export(
        hubline.evaluate(city, [city.ids]).relabel(line_names=["</script>${x}"]),
        tmp_path / "map.html",
    )
    page.on("request", lambda request: requests.append(request.url.split(":")[0]))
    page.goto((tmp_path / "map.html").as_uri())
    expect(page.locator(".hubline-label")).to_have_count(6)
    assert sorted(page.locator(".hubline-label").all_text_contents()) == sorted(AWKWARD_NAMES)
    expect(page.locator(".hubline-legend")).to_contain_text("</script>${x}")
    strokes = (
        "Object.values(hublineMap._layers).filter((layer) => layer.options.color === "
        "'#0072b2').length"
    )
    assert page.evaluate(strokes) == 5 + 6
    assert page.title() == city.name
    assert set(requests) <= {"file", "data"}


def upload_city(planner, folder):
    planner.go("City")
    planner.press("Upload")
    planner.upload(0, folder / "nodes.csv")
    planner.upload(1, folder / "demand.csv")
    planner.press("Use this city")
    planner.sees(f"My city, {hubline.load_city(folder).size} zones")
    planner.sees("Scenario 1")


def test_leeds_uploads(page, address, outside_data):
    planner = Planner(page, address, "/Study")
    upload_city(planner, outside_data / "cities" / "leeds")
    expect(planner.map.locator(".hubline-legend")).to_contain_text("Line 3")


@pytest.mark.parametrize("name", ["classroom", "bristol"])
def test_a_new_users_walk(page, address, request, name):
    folder = SAMPLES / name
    if name == "bristol":
        folder = request.getfixturevalue("outside_data") / "cities" / name
    planner = Planner(page, address, "/Study")
    upload_city(planner, folder)
    planner.press("Congestion")
    planner.press("Queue")
    planner.press("Find the best lines")
    planner.sees("Scenario 2")
    expect(planner.map.locator(".hubline-legend")).to_contain_text("Load over capacity")
    planner.press("Bottlenecks")
    planner.sees("Riders are in equilibrium")
    planner.press("Draw")
    planner.press("Stations in order")
    planner.press("Down")
    planner.sees("Your design saves")
    planner.press("Inspect")
    planner.press("Compare with the design that ignores congestion")
    planner.sees("Who gains and who loses")
    planner.sees("Ignoring congestion")
    planner.go("Sweep")
    planner.type("Values", "900, 1200, 2000")
    planner.type("Seconds a point", 1)
    planner.press("Run sweep")
    planner.sees("3 of 3 points are solved")
    planner.press("Open as a scenario")
    planner.sees("Budget 900.")
    planner.go("Export")
    assert "Budget 900" in pypdf.PdfReader(planner.download("PDF report")).pages[0].extract_text()
    for model_page, figure in (("Networks", "Busiest hub"), ("Depots", "Safety stock")):
        planner.go(model_page)
        expect(planner.figure(figure)).to_be_visible()
    planner.go("Study")
    planner.type("Name", "Mine")
    saved, first = planner.download("Download study"), page.url
    assert [item["kind"] for item in json.loads(saved.read_text())["items"]] == ["scenario"] * 7 + [
        "sweep"
    ]
    planner.upload(0, saved)
    page.wait_for_url(re.compile("/Design"))
    assert page.url.split("=")[1] != first.split("=")[1]
    planner.go("Study")
    expect(page.get_by_label("Name", exact=True).first).to_have_value("Mine")
    planner.sees("Earlier studies")


def test_a_restart_loses_nothing_and_a_shared_server_lists_no_studies(browser, tmp_path):
    port, settings = free_port(), {"HUBLINE_HOME": str(tmp_path), "HUBLINE_SHARED": "1"}
    with dashboard(port=port, **settings) as (address, _):
        planner = Planner(new_page(browser), address, "?sample=classroom&budget=777")
        planner.sees("Proven optimal")
        link = planner.page.url
        planner.page.close()
    with dashboard(port=port, **settings):
        stranger = Planner(new_page(browser), address, "/Study")
        stranger.sees("Every solve and every drawn design")
        stranger.settle()
        expect(stranger.page.get_by_text("Earlier studies")).to_have_count(0)
        planner = Planner(new_page(browser), link, "")
        planner.sees("of 777")
