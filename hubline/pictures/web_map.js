// Draws what web_map.py describes. Text is only ever set as text, never as HTML.
window.hubline = (function () {
  "use strict";

  function element(tag, className, text, parent) {
    const node = document.createElement(tag);
    node.className = className;
    node.textContent = text || "";
    if (parent) parent.appendChild(node);
    return node;
  }

  function control(position, node) {
    const box = L.control({ position: position });
    box.onAdd = () => node;
    L.DomEvent.disableClickPropagation(node);
    return box;
  }

  function frame(map, options) {
    let untouched = true;
    const fit = () => {
      const wide = map.getSize().x > 640;
      map.fitBounds(options.bounds, {
        paddingTopLeft: [wide ? 130 : 10, 10],
        paddingBottomRight: [wide ? 30 : 10, 20],
        animate: false,
      });
    };
    fit();
    for (const event of ["pointerdown", "wheel"]) {
      map.getContainer().addEventListener(event, () => (untouched = false));
    }
    new ResizeObserver(() => {
      map.invalidateSize();
      if (untouched) fit();
    }).observe(map.getContainer());
    map.attributionControl.setPrefix(false);
    if (options.scale) L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
    map.hubline = { groups: new Set(), labels: element("div", "hubline-labels") };
    map.createPane("labels").appendChild(map.hubline.labels);
    map.on("zoomstart", () => map.hubline.labels.replaceChildren());
    map.on("moveend", () => arrange(map));
    window.hublineMap = map;
  }

  // A click on a shape is reported at the shape's own place, so that the server knows which one it
  // was. The jitter makes a second click on the same shape a new event.
  function interactive(shape, tip, place) {
    if (tip) shape.bindTooltip(() => element("div", "hubline-tip", tip), { sticky: true });
    shape.on("click", (event) => {
      const at = place ? L.latLng(place[0] + Math.random() * 1e-9, place[1]) : event.latlng;
      shape._map.fire("click", { latlng: at });
    });
    shape.options.bubblingMouseEvents = false;
    return shape;
  }

  function draw(group, data) {
    const drawn = { strokes: [], dots: [] };
    for (const [rings, fill, opacity, border, tip] of data.areas) {
      const style = { color: border, weight: 0.8, fillColor: fill, fillOpacity: opacity };
      interactive(L.polygon(rings, style), tip).addTo(group);
    }
    for (const [start, end, colour, width, offset, opacity, tip] of data.strokes) {
      const middle = [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
      const shape = L.polyline([start, end], { color: colour, weight: width, opacity: opacity });
      interactive(shape, tip, opacity === 1 && middle).addTo(group);
      drawn.strokes.push({ shape, start, end, offset, width, solid: opacity === 1 });
    }
    for (const [place, radius, fill, edge, edgeWidth, tip, label] of data.dots) {
      const style = { radius, fillColor: fill, fillOpacity: 1, color: edge, weight: edgeWidth };
      const shape = L.circleMarker(place, { ...style, stroke: edgeWidth > 0 });
      interactive(shape, tip, place).addTo(group);
      drawn.dots.push({ shape, place, reach: radius + edgeWidth / 2, label });
    }
    let map;
    group.on("add", () => {
      map = group._map;
      map.hubline.groups.add(drawn);
      arrange(map);
    });
    group.on("remove", () => {
      map.hubline.groups.delete(drawn);
      arrange(map);
    });
  }

  // Offsets and labels are in pixels, so they are worked out again after each move.
  function arrange(map) {
    cancelAnimationFrame(map.hubline.pending);
    map.hubline.pending = requestAnimationFrame(() => {
      const groups = [...map.hubline.groups];
      const strokes = groups.flatMap((group) => group.strokes);
      const dots = groups.flatMap((group) => group.dots);
      const zoom = map.getZoom();
      for (const stroke of strokes.filter((each) => each.offset)) {
        const [a, b] = [map.project(stroke.start, zoom), map.project(stroke.end, zoom)];
        const shift = L.point(a.y - b.y, b.x - a.x).multiplyBy(stroke.offset / (a.distanceTo(b) || 1));
        stroke.shape.setLatLngs([map.unproject(a.add(shift), zoom), map.unproject(b.add(shift), zoom)]);
      }
      const solid = strokes.filter((stroke) => stroke.solid);
      for (const item of [...solid, ...dots.filter((dot) => dot.reach > 3)]) item.shape.bringToFront();
      placeLabels(map, dots.filter((dot) => dot.label).reverse(), solid);
    });
  }

  function placeLabels(map, dots, strokes) {
    const pane = map.hubline.labels;
    const at = (place) => map.latLngToLayerPoint(place);
    const taken = dots.map((dot) => {
      const corner = L.point(dot.reach, dot.reach);
      return L.bounds(at(dot.place).subtract(corner), at(dot.place).add(corner));
    });
    const track = strokes.flatMap((stroke) => {
      const [a, b] = [at(stroke.start), at(stroke.end)];
      const steps = Math.min(100, Math.ceil(a.distanceTo(b) / 6)) || 1;
      return Array.from({ length: steps }, (_, n) => a.add(b.subtract(a).multiplyBy(n / steps)));
    });
    const view = L.bounds(map.containerPointToLayerPoint([0, 0]), map.containerPointToLayerPoint(map.getSize()));
    const page = map.getContainer().getBoundingClientRect();
    const inLayer = (x, y) => map.containerPointToLayerPoint([x - page.left, y - page.top]);
    for (const control of map.getContainer().querySelectorAll(".leaflet-control")) {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      taken.push(L.bounds(inLayer(left, top), inLayer(right, bottom)));
    }
    const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [1, 1], [-1, -1], [-1, 1]];
    pane.replaceChildren();
    for (const dot of dots.filter((each) => view.contains(at(each.place)))) {
      const label = element("span", "hubline-label", dot.label, pane);
      const size = L.point(label.offsetWidth, label.offsetHeight);
      let best = null;
      for (const [x, y, further] of [0, 7].flatMap((d) => sides.map((side) => [...side, d]))) {
        const gap = dot.reach + 2.5 + further;
        const corner = at(dot.place).add([x * gap + ((x - 1) * size.x) / 2, y * gap + ((y - 1) * size.y) / 2]);
        const box = L.bounds(corner, corner.add(size));
        if (taken.some((other) => other.overlaps(box))) continue;
        const cost = track.filter((point) => box.contains(point)).length + further + 50 * !view.contains(box);
        if (!best || cost < best.cost) best = { box, cost };
      }
      if (best) {
        taken.push(best.box);
        L.DomUtil.setPosition(label, best.box.min.round());
      } else {
        label.remove();
      }
    }
  }

  function legend(group, data) {
    const box = element("details", "hubline-legend");
    element("summary", "", "Legend", box);
    for (const key of data.keys) {
      const row = element("div", "hubline-key hubline-" + key.kind, "", box);
      if (key.kind !== "heading") {
        const style = element("i", "", "", element("span", "hubline-swatch", "", row)).style;
        style.background = key.colour;
        if (key.kind === "line") style.height = key.size + "px";
        if (key.kind === "dot") style.width = style.height = 2 * key.size + key.edge_width + "px";
        if (key.edge) style.border = key.edge_width + "px solid " + key.edge;
      }
      element("span", "", key.text, row);
    }
    const shown = control("bottomleft", box);
    const credit = element("span", "", data.credit).innerHTML;
    group.getAttribution = () => credit || null;
    group.on("add", () => {
      const map = group._map;
      box.open = map.hubline.legendOpen ?? map.getSize().x > 640;
      box.ontoggle = () => {
        map.hubline.legendOpen = box.open;
        arrange(map);
      };
      if (data.keys.length) shown.addTo(map);
    });
    group.on("remove", () => shown.remove());
  }

  function title(map, [heading, subheading]) {
    document.title = heading;
    const box = element("div", "hubline-title");
    element("strong", "", heading, box);
    element("div", "", subheading, box);
    control("topleft", box).addTo(map);
    map.zoomControl.setPosition("topleft");
  }

  return { frame, draw, legend, title };
})();
