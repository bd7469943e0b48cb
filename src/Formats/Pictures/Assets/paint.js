// Paints a scene. A view is { x, y, scale, width, height }: the point at its centre, pixels for each unit, and its size.

const MOST_LABELS = 60, MOST_NAMED_DEPOTS = 20, SKIPPED_COLOUR = '#e0413e';

/** In pixels along a route, between the arrows that show its direction. */
const ARROW_SPACING = 110;

/** The stylesheet hands the theme's colours to a canvas through ordinary properties, which arrive resolved. */
function themeOf(canvas) {
  const style = getComputedStyle(canvas);
  return { ink: style.color, paper: style.outlineColor, faint: style.borderTopColor, font: style.fontFamily };
}

/** Sizes and clears a canvas, and returns its context in CSS pixels. */
function fresh(canvas, width, height) {
  const ratio = Math.min(2, devicePixelRatio || 1), context = canvas.getContext('2d');
  const [across, down] = [Math.max(1, Math.round(width * ratio)), Math.max(1, Math.round(height * ratio))];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

function boxOfView({ x, y, scale, width, height }) {
  return [x - width / 2 / scale, y - height / 2 / scale, x + width / 2 / scale, y + height / 2 / scale];
}

class Painter {
  /** `crowd` is the number of sites in view, which takes too long to count on every frame. */
  constructor(context, scene, view, theme, crowd = scene.countIn(boxOfView(view))) {
    Object.assign(this, { context, scene, view, theme, crowd, box: boxOfView(view) });
    // Marks shrink as sites crowd, down to lines alone.
    const room = Math.sqrt(view.width * view.height / Math.max(1, crowd));
    this.radius = Math.min(4, room / 9);
    this.line = room < 5 ? 1 : Math.max(1.2, Math.min(2.2, room / 11));
    context.lineJoin = context.lineCap = 'round';
  }

  px(site) { return (this.scene.x[site] - this.box[0]) * this.view.scale; }

  py(site) { return (this.scene.y[site] - this.box[1]) * this.view.scale; }

  shows([left, top, right, bottom]) {
    return right >= this.box[0] && left <= this.box[2] && bottom >= this.box[1] && top <= this.box[3];
  }

  /** Paints everything, yielding now and then so that the caller can keep the page responsive. */
  *everything() {
    const { context, scene, theme } = this;
    for (let at = 0; at < scene.borders.length; at += 64) {
      this.corners(scene.borders.slice(at, at + 64));
      this.stroke(theme.faint, 1);
      yield;
    }
    for (let at = 0; at < scene.roads.length; at += 256) {
      context.beginPath();
      for (const road of scene.roads.slice(at, at + 256)) if (this.shows(scene.boxOf([road]))) this.trace(road);
      this.stroke(theme.faint, Math.min(1.2, this.line));
      yield;
    }
    if (scene.parts.length === 0) this.dots(scene.all, theme.ink, Math.max(0.6, this.radius));
    const shown = scene.parts.map((part, index) => [part, index]).filter(([part]) => this.shows(part.box));
    for (const [part] of shown) {
      if (part.outline) this.outline(part);
      this.lines(part, part.colour, this.line);
      this.passed(part, this.line);
      if (this.line > 1.5) this.arrows(part, this.line);
      if ((this.radius >= 1.1 && !scene.data.coversEdges) || part.lines.length === 0)
        this.dots(part.sites, part.colour, Math.max(this.radius, part.lines.length ? 0 : 1.5));
      yield;
    }
    if (shown.length <= MOST_LABELS) for (const [part, index] of shown) this.label(part, index);
    this.skipped();
    this.depots();
  }

  /** One part, brought forward. */
  highlight(index) {
    const part = this.scene.parts[index];
    this.lines(part, this.theme.paper, this.line + 5);
    this.lines(part, part.colour, this.line + 1.3);
    this.passed(part, this.line + 1);
    this.arrows(part, this.line + 1.3);
    if (!this.scene.data.coversEdges) this.dots(part.sites, part.colour, Math.max(this.radius + 1, part.sites.length < 2000 ? 2 : 0));
    this.label(part, index);
    this.depots();
  }

  ring(site) {
    this.context.beginPath();
    this.context.arc(this.px(site), this.py(site), this.radius + 4, 0, 2 * Math.PI);
    this.stroke(this.theme.ink, 1.5);
  }

  /** An edge that goes round the back of the globe leaves at one side and comes in at the other. */
  trace(line) {
    const { context, scene } = this;
    context.moveTo(this.px(line[0]), this.py(line[0]));
    for (let at = 1; at < line.length; at++) {
      const from = line[at - 1], to = line[at], apart = scene.x[to] - scene.x[from];
      if (scene.geographic && Math.abs(apart) > WORLD / 2) {
        const round = Math.sign(apart) * WORLD * this.view.scale;
        context.lineTo(this.px(to) - round, this.py(to));
        context.moveTo(this.px(from) + round, this.py(from));
      }
      context.lineTo(this.px(to), this.py(to));
    }
  }

  stroke(colour, width) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width }).stroke();
  }

  /** Begins a path of lines that are each given as x and y in turn. */
  corners(lines) {
    const { context, scene, box, view } = this;
    context.beginPath();
    for (const ring of lines) {
      for (let at = 0; at < ring.length; at += 2) {
        const [x, y] = scene.place(ring[at], ring[at + 1]);
        context[at === 0 ? 'moveTo' : 'lineTo']((x - box[0]) * view.scale, (y - box[1]) * view.scale);
      }
    }
  }

  outline(part) {
    this.corners(part.outline);
    Object.assign(this.context, { fillStyle: `${part.colour}29` }).fill('evenodd');
    this.stroke(part.colour, 0.7);
  }

  /** One to a step at most, since a step may be far longer than the view. */
  arrows(part, width) {
    const { context, scene } = this;
    if (!['path', 'tour'].includes(scene.data.shape)) return;
    context.beginPath();
    let due = ARROW_SPACING / 2;
    const marked = new Set();
    for (const line of part.lines) {
      for (let at = 1; at < line.length; at++) {
        if (scene.geographic && Math.abs(scene.x[line[at]] - scene.x[line[at - 1]]) > WORLD / 2) continue;
        const [fromX, fromY] = [this.px(line[at - 1]), this.py(line[at - 1])], [dx, dy] = [this.px(line[at]) - fromX, this.py(line[at]) - fromY];
        const length = Math.hypot(dx, dy), [along, down] = [dx / length, dy / length];
        // A step's way back gets no arrow, or the two would make a cross.
        const middle = due < length && `${Math.round(2 * fromX + dx)} ${Math.round(2 * fromY + dy)}`;
        if (middle && !marked.has(middle)) {
          marked.add(middle);
          const [x, y] = [fromX + due * along, fromY + due * down];
          context.moveTo(x - 5 * along - 4 * down, y - 5 * down + 4 * along);
          context.lineTo(x, y);
          context.lineTo(x - 5 * along + 4 * down, y - 5 * down - 4 * along);
          due = Math.max(due + ARROW_SPACING, length);
        }
        due = Math.max(0, due - length);
      }
    }
    this.stroke(part.colour, width);
  }

  lines(part, colour, width) {
    this.context.beginPath();
    for (const line of part.lines) this.trace(line);
    this.stroke(colour, width);
  }

  /** The streets that a part only passes: dashed, and a little to one side, since they are usually served as well. */
  passed(part, width) {
    if (part.passed.length === 0) return;
    const { context } = this;
    context.save();
    context.translate(1.9 * width, 1.3 * width);
    context.setLineDash([width, 1.8 * width]);
    this.lines({ lines: part.passed }, part.colour, 0.7 * width);
    context.restore();
  }

  dots(sites, colour, radius) {
    const { context, view } = this;
    context.fillStyle = colour;
    for (const site of sites) {
      const x = this.px(site), y = this.py(site);
      if (x < -9 || y < -9 || x > view.width + 9 || y > view.height + 9) continue;
      if (radius < 1.3) {
        context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        context.beginPath();
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
      }
    }
  }

  label(part, index) {
    const { context, theme } = this, site = this.scene.anchorOf(part), text = String(index + this.scene.data.first);
    const width = Math.max(18, 7 * text.length + 8);
    context.beginPath();
    context.roundRect(this.px(site) - width / 2, this.py(site) - 9, width, 18, 9);
    Object.assign(context, { fillStyle: theme.paper }).fill();
    this.stroke(part.colour, 2);
    Object.assign(context, { fillStyle: theme.ink, font: `600 11px ${theme.font}`, textAlign: 'center', textBaseline: 'middle' });
    context.fillText(text, this.px(site), this.py(site) + 0.5);
  }

  /** A square for each depot, with its id where a few must be told apart. */
  depots() {
    const { context, theme } = this, depots = [...this.scene.data.depots, ...this.scene.marked];
    Object.assign(context, { fillStyle: theme.ink, font: `600 12px ${theme.font}`, textAlign: 'center', textBaseline: 'alphabetic' });
    for (const site of depots) {
      const x = this.px(site), y = this.py(site);
      context.beginPath();
      context.rect(x - 6, y - 6, 12, 12);
      context.fill();
      this.stroke(theme.paper, 2);
      if (depots.length < 2 || depots.length > MOST_NAMED_DEPOTS) continue;
      context.lineWidth = 4;
      context.strokeText(this.scene.ids[site], x, y - 11);
      context.fillText(this.scene.ids[site], x, y - 11);
    }
  }

  /** A cross for each skipped site. */
  skipped() {
    const { context } = this;
    context.beginPath();
    for (const { site } of this.scene.data.skipped) {
      for (const side of [-5, 5]) {
        context.moveTo(this.px(site) - 5, this.py(site) - side);
        context.lineTo(this.px(site) + 5, this.py(site) + side);
      }
    }
    this.stroke(this.theme.paper, 5.5);
    this.stroke(SKIPPED_COLOUR, 2.5);
  }
}
