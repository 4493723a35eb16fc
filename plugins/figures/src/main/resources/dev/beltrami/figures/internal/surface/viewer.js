// Turns and zooms the surfaces of Beltrami's figures. Viewer.java writes the scene.
// It draws as Raster.java does, in software: that needs no GPU and has no limit on open views.
// Places are x, y (downwards) and depth (towards the viewer), in the still picture's points.
(() => {
  'use strict';
  if (window.beltramiView1 || !window.DecompressionStream) return;
  window.beltramiView1 = true;

  const HALF_CUBE = 32767;
  const MISSING = -(1 << 20);
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const unit = a => a.map(x => x / Math.hypot(...a));
  const LIGHT = unit([-0.4, -0.55, 0.75]);
  const HIGHLIGHT = unit([LIGHT[0], LIGHT[1], LIGHT[2] + 1]);

  async function unpack(text) {
    const packed = Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    const stride = bytes[0], numbers = new Int32Array(bytes.length);
    let count = 0;
    for (let at = 1, bits = 0, shift = 0; at < bytes.length; at++) {
      bits |= (bytes[at] & 127) << shift;
      shift += 7;
      if (bytes[at] < 128) {
        numbers[count] = ((bits >>> 1) ^ -(bits & 1)) + (count < stride ? 0 : numbers[count - stride]);
        count++;
        bits = shift = 0;
      }
    }
    return numbers.subarray(0, count);
  }

  // Each triple t of the points becomes rows · (t − from) + to.
  function transform(points, rows, from, to) {
    const moved = new Float32Array(points.length);
    for (let axis = 0; axis < 3; axis++) {
      const [a, b, c] = rows[axis], offset = to[axis] - dot(rows[axis], from);
      for (let at = 0; at < points.length; at += 3) {
        moved[at + axis] = a * points[at] + b * points[at + 1] + c * points[at + 2] + offset;
      }
    }
    return moved;
  }

  function faceNormal(p, a, b, c, out) {
    const x1 = p[b] - p[a], y1 = p[b + 1] - p[a + 1], z1 = p[b + 2] - p[a + 2];
    const x2 = p[c] - p[a], y2 = p[c + 1] - p[a + 1], z2 = p[c + 2] - p[a + 2];
    out[0] = y1 * z2 - z1 * y2;
    out[1] = z1 * x2 - x1 * z2;
    out[2] = x1 * y2 - y1 * x2;
  }

  // Each face is turned to agree with the sum so far, as faces need not be oriented alike.
  function nodeNormals(places, triangles) {
    const sums = new Float32Array(places.length), face = new Float64Array(3);
    for (let start = 0; start < triangles.length; start += 3) {
      faceNormal(places, 3 * triangles[start], 3 * triangles[start + 1], 3 * triangles[start + 2], face);
      for (let corner = 0; corner < 3; corner++) {
        const at = 3 * triangles[start + corner];
        const sign = sums[at] * face[0] + sums[at + 1] * face[1] + sums[at + 2] * face[2] < 0 ? -1 : 1;
        for (let axis = 0; axis < 3; axis++) sums[at + axis] += sign * face[axis];
      }
    }
    for (let at = 0; at < sums.length; at += 3) {
      const length = Math.hypot(sums[at], sums[at + 1], sums[at + 2]);
      for (let axis = 0; axis < 3; axis++) sums[at + axis] /= length;
    }
    return sums;
  }

  async function load(surface, array) {
    const [nodes, triangles, values, colours] = await Promise.all(
      [surface.nodes, surface.triangles, surface.values, surface.colours].map(array));
    const centre = surface.cube.slice(0, 3);
    const rows = centre.map((middle, axis) => [3, 6, 9].map(face => (surface.cube[face + axis] - middle) / HALF_CUBE));
    const places = transform(nodes, rows, [0, 0, 0], centre);
    const up = unit(rows.map(row => row[surface.up]));
    return {centre, up, places, triangles, values, colours, normals: nodeNormals(places, triangles)};
  }

  // The rows of a turn about the up axis (Rodrigues' formula), followed by a tilt about x.
  function rotation([x, y, z], {turn, tilt}) {
    const c = Math.cos(turn), s = Math.sin(turn), k = 1 - c;
    const across = [c + x * x * k, x * y * k - z * s, x * z * k + y * s];
    const down = [x * y * k + z * s, c + y * y * k, y * z * k - x * s];
    const near = [x * z * k - y * s, y * z * k + x * s, c + z * z * k];
    const mix = (a, b) => down.map((entry, axis) => a * entry + b * near[axis]);
    return [across, mix(Math.cos(tilt), Math.sin(tilt)), mix(-Math.sin(tilt), Math.cos(tilt))];
  }

  // For each pixel: the depth, the nearest triangle, and the weights of its second and third corner.
  function rasterize(p, triangles, width, height) {
    const depths = new Float32Array(width * height).fill(-Infinity);
    const faces = new Int32Array(width * height).fill(-1), weights = new Float32Array(2 * width * height);
    for (let start = 0; start < triangles.length; start += 3) {
      const a = 3 * triangles[start], b = 3 * triangles[start + 1], c = 3 * triangles[start + 2];
      const left = Math.max(0, Math.ceil(Math.min(p[a], p[b], p[c]) - 0.5));
      const right = Math.min(width, Math.ceil(Math.max(p[a], p[b], p[c]) - 0.5));
      const top = Math.max(0, Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1]) - 0.5));
      const bottom = Math.min(height, Math.ceil(Math.max(p[a + 1], p[b + 1], p[c + 1]) - 0.5));
      const x1 = p[b] - p[a], y1 = p[b + 1] - p[a + 1], x2 = p[c] - p[a], y2 = p[c + 1] - p[a + 1];
      const inverse = 1 / (x1 * y2 - y1 * x2);
      for (let row = top; row < bottom; row++) {
        for (let column = left; column < right; column++) {
          const x = column + 0.5 - p[a], y = row + 0.5 - p[a + 1], pixel = row * width + column;
          const second = (x * y2 - y * x2) * inverse, third = (y * x1 - x * y1) * inverse, first = 1 - second - third;
          const depth = first * p[a + 2] + second * p[b + 2] + third * p[c + 2];
          if (Math.min(first, second, third) >= -1e-9 && depth > depths[pixel]) {
            depths[pixel] = depth;
            faces[pixel] = start;
            weights[2 * pixel] = second;
            weights[2 * pixel + 1] = third;
          }
        }
      }
    }
    return {depths, faces, weights};
  }

  function shade(pixels, {faces, weights}, places, normals, {triangles, values, colours}) {
    const face = new Float64Array(3), normal = new Float64Array(3);
    pixels.fill(255);
    for (let pixel = 0; pixel < faces.length; pixel++) {
      const start = faces[pixel];
      if (start < 0) continue;
      faceNormal(places, 3 * triangles[start], 3 * triangles[start + 1], 3 * triangles[start + 2], face);
      const seen = Math.sign(face[2]) / Math.sqrt(dot(face, face));
      let value = 0;
      normal[0] = normal[1] = normal[2] = 0;
      for (let corner = 0; corner < 3; corner++) {
        const node = triangles[start + corner], at = 3 * node;
        const weight = corner ? weights[2 * pixel + corner - 1] : 1 - weights[2 * pixel] - weights[2 * pixel + 1];
        const cosine = seen * (normals[at] * face[0] + normals[at + 1] * face[1] + normals[at + 2] * face[2]);
        for (let axis = 0; axis < 3; axis++) {
          normal[axis] += weight * (Math.abs(cosine) >= 0.7 ? Math.sign(cosine) * normals[at + axis] : seen * face[axis]);
        }
        if (values) value += values[node] === MISSING ? NaN : weight * values[node];
      }
      const inverse = 1 / Math.sqrt(dot(normal, normal));
      const light = 0.5 + inverse * (0.4 * Math.max(0, dot(normal, LIGHT)) + 0.14 * Math.max(0, normal[2]));
      let gloss = Math.max(0, inverse * dot(normal, HIGHLIGHT));
      for (let squaring = 0; squaring < 5; squaring++) gloss *= gloss;
      const colour = !values ? 0xf0f0f0 : Number.isNaN(value) ? 0xb0b0b0 : colours[Math.round(Math.max(0, Math.min(1024, value)))];
      for (let channel = 0; channel < 3; channel++) {
        const matte = (colour >> (16 - 8 * channel) & 255) * light, lit = matte + 0.1 * gloss * (255 - matte);
        pixels[4 * pixel + channel] = values ? lit : 128 + lit / 2;
      }
    }
  }

  function trace(pen, places, shown = () => true) {
    pen.beginPath();
    let joined = false;
    for (const place of places) {
      const here = shown(place);
      if (here) pen[joined ? 'lineTo' : 'moveTo'](place[0], place[1]);
      joined = here;
    }
  }

  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

  // Each takes the pen, the places, a test for being in view, the mark, and whether it needs a rim.
  const MARKS = {
    dots(pen, places, shows, {colours, size}) {
      pen.lineWidth = size / 4;
      places.forEach((place, index) => {
        if (!shows(place)) return;
        [pen.fillStyle, pen.strokeStyle] = colours.slice(2 * index, 2 * index + 2);
        pen.beginPath();
        pen.arc(place[0], place[1], size, 0, 2 * Math.PI);
        pen.fill();
        pen.stroke();
      });
    },
    line(pen, places, shows) {
      pen.lineWidth = 1.3;
      trace(pen, places, shows);
      pen.stroke();
    },
    ribbon(pen, places, shows) {
      pen.globalAlpha = 0.27;
      for (let at = 0, one = [], other = []; at <= places.length; at += 2) {
        if (at < places.length && shows(places[at]) && shows(places[at + 1])) {
          one.push(places[at]);
          other.push(places[at + 1]);
        } else {
          trace(pen, [...one.splice(0), ...other.splice(0).reverse()]);
          pen.fill();
        }
      }
    },
    arrows(pen, places, shows, mark, halo) {
      pen.strokeStyle = halo ? '#ffffff96' : 'transparent';
      pen.lineWidth = 0.9;
      for (let at = 0; at < places.length; at += 2) {
        const tail = places[at], tip = places[at + 1], reach = distance(tail, tip);
        const along = step => tail.map((start, axis) => start + (tip[axis] - start) * step / 12);
        let steps = 0;
        while (steps <= 12 && shows(along(steps), reach * steps / 12)) steps++;
        if (steps < 2) continue;
        const x = tip[0] - tail[0], y = tip[1] - tail[1], length = Math.hypot(x, y), size = Math.min(1, length / 9);
        const shaft = 0.5 * Math.max(size, 0.6), neck = length - 4.6 * size;
        const side = steps > 12 ? [[0, shaft], [neck, shaft], [neck, Math.max(shaft, 2 * size)], [length, 0]]
          : [[0, shaft], [length * (steps - 1) / 12, shaft]];
        const corners = [...side, ...side.map(([a, b]) => [a, -b]).reverse()];
        trace(pen, corners.map(([a, b]) => [tail[0] + (a * x - b * y) / length, tail[1] + (a * y + b * x) / length]));
        pen.stroke();
        pen.fill();
      }
    },
    ellipses(pen, places, shows, {size}) {
      pen.lineWidth = 0.6;
      for (let at = 0; at < places.length; at += size) {
        if (!shows(places[at])) continue;
        trace(pen, places.slice(at + 1, at + size), corner => shows(corner, distance(corner, places[at])));
        pen.globalAlpha = 0.27;
        pen.fill();
        pen.globalAlpha = 1;
        pen.stroke();
      }
    },
  };

  function draw(canvas, surface, shape, pose, density) {
    const width = canvas.width = Math.round(density * surface.room[2]);
    const height = canvas.height = Math.round(density * surface.room[3]);
    const rows = rotation(shape.up, pose);
    const project = (points, scale) => transform(points, rows.map(row => row.map(entry => entry * pose.zoom * scale)),
      shape.centre, [scale * (shape.centre[0] + pose.x), scale * (shape.centre[1] + pose.y), 0]);
    const places = project(shape.places, density), raster = rasterize(places, shape.triangles, width, height);
    const pen = canvas.getContext('2d'), image = pen.createImageData(width, height);
    shade(image.data, raster, places, transform(shape.normals, rows, [0, 0, 0], [0, 0, 0]), shape);
    pen.putImageData(image, 0, 0);

    const clamp = (value, count) => Math.max(0, Math.min(count - 1, Math.floor(value * density)));
    const shows = ([x, y, depth], slack = 0) => [[-1, -1], [-1, 1], [1, -1], [1, 1]].some(([right, down]) =>
      density * (depth + slack + 0.5 * pose.zoom)
        >= raster.depths[clamp(y + down / 2 / density, height) * width + clamp(x + right / 2 / density, width)]);
    pen.scale(density, density);
    pen.lineJoin = 'round';
    for (const mark of surface.marks) {
      const flat = project(mark.places, 1);
      pen.globalAlpha = 1;
      pen.fillStyle = pen.strokeStyle = mark.colours[0];
      MARKS[mark.kind](pen, Array.from({length: flat.length / 3}, (_, at) => [...flat.subarray(3 * at, 3 * at + 3)]),
        shows, mark, surface.halo);
    }
  }

  // Panels of one surface in one view share a pose. The one in hand is drawn at once, all at rest.
  function group() {
    const start = {turn: 0, tilt: 0, zoom: 1, x: 0, y: 0};
    const pose = {...start}, panels = [];
    let waiting = false, rest;
    const change = (panel, next) => {
      Object.assign(pose, next || start);
      clearTimeout(rest);
      rest = setTimeout(() => panels.forEach(one => one(true)), 150);
      if (!waiting) requestAnimationFrame(() => { waiting = false; panel(false); });
      waiting = true;
    };
    return {pose, panels, change};
  }

  function listen(canvas, surface, pose, change) {
    const pointers = new Map();
    const locate = event => {
      const box = canvas.getBoundingClientRect(), scale = surface.room[2] / box.width;
      return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
    };
    const zoom = (wanted, [x, y]) => {
      const factor = Math.max(0.3, Math.min(200, pose.zoom * wanted)) / pose.zoom;
      change({
        zoom: pose.zoom * factor,
        x: pose.x + (1 - factor) * (x - surface.cube[0] - pose.x),
        y: pose.y + (1 - factor) * (y - surface.cube[1] - pose.y),
      });
    };
    // The wheel scrolls the page until the view is clicked, and again once the pointer has left.
    let held = false;
    canvas.onpointerleave = () => { held = false; };
    canvas.onpointerdown = event => {
      if (event.button !== 0) return;
      event.preventDefault();
      held = true;
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, locate(event));
    };
    canvas.onpointerup = canvas.onpointercancel = event => pointers.delete(event.pointerId);
    canvas.onpointermove = event => {
      const from = pointers.get(event.pointerId), to = locate(event);
      if (!from) return;
      pointers.set(event.pointerId, to);
      const other = [...pointers.values()].find(place => place !== to), x = to[0] - from[0], y = to[1] - from[1];
      const apart = place => Math.max(1, Math.hypot(place[0] - other[0], place[1] - other[1]));
      if (other) zoom(apart(to) / apart(from), other);
      else if (event.shiftKey) change({x: pose.x + x, y: pose.y + y});
      else change({turn: pose.turn - x / 100 / Math.sqrt(pose.zoom), tilt: pose.tilt + y / 100 / Math.sqrt(pose.zoom)});
    };
    canvas.addEventListener('wheel', event => {
      if (!held && !event.ctrlKey) return;
      event.preventDefault();
      zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), locate(event));
    }, {passive: false});
    canvas.ondblclick = event => { event.stopPropagation(); change(null); };
  }

  function open(figure, scene) {
    const arrays = [], groups = {};
    const array = index => index === undefined ? undefined : arrays[index] ??= unpack(scene.arrays[index]);
    figure.querySelectorAll('canvas').forEach(copied => copied.remove());
    for (const surface of scene.surfaces) {
      const canvas = figure.appendChild(document.createElement('canvas'));
      canvas.title = 'Drag to turn, Shift-drag to move. Click, then scroll to zoom. Double-click to reset.';
      canvas.style.cssText = 'position:absolute;cursor:grab;touch-action:none;' + ['left', 'top', 'width', 'height']
        .map((side, index) => `${side}:${100 * surface.room[index] / scene.size[index % 2]}%`).join(';');
      const {pose, panels, change} = groups[[surface.nodes, surface.cube]] ??= group();
      let shape;
      const panel = async fine => {
        const loaded = await (shape ??= load(surface, array));
        const most = Math.sqrt((fine ? 4e6 : 2.5e5) / surface.room[2] / surface.room[3]);
        draw(canvas, surface, loaded, pose, Math.min(most, fine ? Math.max(2, devicePixelRatio) : devicePixelRatio));
      };
      panels.push(panel);
      listen(canvas, surface, pose, next => change(panel, next));
    }
  }

  // Front ends attach, copy and detach outputs as they please, so a figure opens when it is pointed at.
  const opened = new WeakSet();
  const onPointer = event => {
    const figure = event.composedPath().find(node => node.classList?.contains('beltrami-view-1'));
    const scene = figure?.querySelector('script[type="application/json"]');
    if (!scene || opened.has(figure)) return;
    opened.add(figure);
    open(figure, JSON.parse(scene.textContent));
  };
  document.addEventListener('pointerover', onPointer);
})();
