
const data = JSON.parse(document.getElementById('data').textContent);
/** The sequences to play: one, or that of each input to their centre. */
const paths = JSON.parse(document.getElementById('paths').textContent);
const style = data.style;
/** The role of an edge that start and target share. */
const COMMON = 0;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

function distanceToSegment([x, y], [x0, y0], [x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
}

/** Of the candidates within a fingertip's reach, the nearest. */
function nearest(candidates, distance) {
  let [best, least] = [undefined, 9];
  for (const candidate of candidates) {
    const gap = distance(candidate);
    if (gap < least) [best, least] = [candidate, gap];
  }
  return best;
}

/**
 * A canvas that zooms and pans over a rectangle from the origin to `extent`. A subclass has
 * `draw()`, `flipNear(pixel)` and `follow(flips)`, and may override `scales()`.
 */
class Pane {
  constructor(id, player, extent) {
    this.section = document.getElementById(id);
    this.section.hidden = false;
    this.canvas = this.section.querySelector('canvas');
    this.context = this.canvas.getContext('2d');
    this.player = player;
    this.extent = extent;
    this.padding = [28, 28];
    this.size = [1, 1];
    this.zoom = 1;
    this.centre = extent.map((side) => side / 2);
    this.pointers = new Map();
    this.listen();
  }

  get sequence() {
    return this.player.sequence;
  }

  /** Pixels per unit along each axis when everything just fits. */
  fitted() {
    return [0, 1].map((i) => Math.max(this.size[i] - 2 * this.padding[i], 20) / this.extent[i]);
  }

  /** Pixels per unit along each axis at the present zoom. */
  scales() {
    const scale = Math.min(...this.fitted()) * this.zoom;
    return [scale, scale];
  }

  get maxZoom() {
    return 1e7;
  }

  look(centre, zoom) {
    this.zoom = clamp(zoom, 1, this.maxZoom);
    this.scale = this.scales();
    // The view slides no further than to the margin, so the picture cannot get lost.
    this.centre = centre.map((value, i) => {
      const reach = Math.min((this.size[i] / 2 - this.padding[i]) / this.scale[i], this.extent[i] / 2);
      return clamp(value, reach, this.extent[i] - reach);
    });
    this.invalidate();
  }

  pan(pixels) {
    this.look(this.centre.map((value, i) => value - pixels[i] / this.scale[i]), this.zoom);
  }

  /** Zooms so that what is at a pixel stays there. */
  zoomBy(factor, pixel = this.size.map((side) => side / 2)) {
    const offset = (i) => (pixel[i] - this.size[i] / 2) / this.scale[i];
    const anchor = this.centre.map((value, i) => value + offset(i));
    this.look(this.centre, this.zoom * factor);
    this.look(anchor.map((value, i) => value - offset(i)), this.zoom);
  }

  /** Brings points into view at about a third of its size, unless they are well in view. */
  frame(points) {
    const range = (i) => points.reduce(([low, high], p) => [Math.min(low, p[i]), Math.max(high, p[i])], [Infinity, -Infinity]);
    const ranges = [range(0), range(1)];
    const share = Math.max(...ranges.map(([low, high], i) => ((high - low) * this.scale[i]) / this.size[i]));
    if (share > 0.12 && points.every((point) => this.shows(this.pixel(point), -20))) return;
    this.look(ranges.map(([low, high]) => (low + high) / 2), (this.zoom * 0.3) / share);
  }

  pixel([x, y]) {
    const { centre, scale, size } = this;
    return [(x - centre[0]) * scale[0] + size[0] / 2, (y - centre[1]) * scale[1] + size[1] / 2];
  }

  shows([x, y], margin = 20) {
    return x > -margin && y > -margin && x < this.size[0] + margin && y < this.size[1] + margin;
  }

  /** Whether the box around a segment meets the view. */
  mayShow([x0, y0], [x1, y1]) {
    const [width, height] = this.size;
    return (x0 > 0 || x1 > 0) && (y0 > 0 || y1 > 0) && (x0 < width || x1 < width) && (y0 < height || y1 < height);
  }

  invalidate() {
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      const ratio = devicePixelRatio;
      this.context.setTransform(ratio, 0, 0, ratio, 0, 0);
      this.context.clearRect(0, 0, ...this.size);
      Object.assign(this.context, { lineJoin: 'round', textBaseline: 'middle' });
      this.draw();
    });
  }

  /** Strokes segments. Paths of many crossing lines are slow to paint, so they go in batches. */
  stroke(segments, colour, width, dash = []) {
    const { context } = this;
    // A line of one device pixel takes the browser's fast path; thinner ones are drawn paler.
    const thinnest = 1 / devicePixelRatio;
    Object.assign(context, { strokeStyle: colour, lineWidth: Math.max(width, thinnest), lineCap: width > 1.5 ? 'round' : 'butt' });
    context.globalAlpha = Math.min(1, width / thinnest);
    context.setLineDash(dash);
    for (let first = 0; first < segments.length; first += 32) {
      context.beginPath();
      for (const [from, to] of segments.slice(first, first + 32)) {
        context.moveTo(from[0], from[1]);
        context.lineTo(to[0], to[1]);
      }
      context.stroke();
    }
    context.globalAlpha = 1;
    context.setLineDash([]);
  }

  fill(polygons, colour) {
    const { context } = this;
    context.beginPath();
    for (const polygon of polygons) polygon.forEach(([x, y], i) => (i ? context.lineTo(x, y) : context.moveTo(x, y)));
    context.fillStyle = colour;
    context.fill('evenodd');
  }

  disc([x, y], radius, fill, rim, width = 1) {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    if (fill) Object.assign(context, { fillStyle: fill }).fill();
    if (rim) Object.assign(context, { strokeStyle: rim, lineWidth: width }).stroke();
  }

  text([x, y], text, { colour = style.ink, size = 12, halo = false, align = 'center' } = {}) {
    const { context } = this;
    Object.assign(context, { font: `${size}px system-ui, sans-serif`, fillStyle: colour, textAlign: align });
    if (halo) Object.assign(context, { strokeStyle: style.paper, lineWidth: 3 }).strokeText(text, x, y);
    context.fillText(text, x, y);
  }

  listen() {
    const { canvas, player, pointers } = this;
    const at = (event) => [event.offsetX, event.offsetY];
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      player.activate(this);
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomBy(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), at(event));
    }, { passive: false });
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, at(event));
      player.activate(this);
      this.travel = pointers.size > 1 ? Infinity : 0;
    });
    canvas.addEventListener('pointermove', (event) => {
      if (pointers.has(event.pointerId)) return this.drag(event.pointerId, at(event));
      const flip = this.flipNear(at(event));
      canvas.classList.toggle('pointing', flip !== undefined);
      player.point(flip, event);
    });
    canvas.addEventListener('pointerup', (event) => {
      const isClick = pointers.delete(event.pointerId) && this.travel < 5;
      const flip = isClick ? this.flipNear(at(event)) : undefined;
      if (flip !== undefined) player.jump(this.sequence.positionOf(flip));
    });
    canvas.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
    canvas.addEventListener('pointerleave', () => player.point(undefined));
  }

  /** One pointer pans, and two also pinch. */
  drag(id, to) {
    const from = this.pointers.get(id);
    const other = [...this.pointers].find(([key]) => key !== id)?.[1];
    const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
    this.pointers.set(id, to);
    this.travel += distance(from, to);
    this.pan(to.map((value, i) => (value - from[i]) / this.pointers.size));
    if (other) {
      const middle = to.map((value, i) => (value + other[i]) / 2);
      this.zoomBy((distance(to, other) + 1) / (distance(from, other) + 1), middle);
    }
  }

  resize() {
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
    [this.canvas.width, this.canvas.height] = this.size.map((side) => Math.round(side * devicePixelRatio));
    this.look(this.centre, this.zoom);
  }
}
