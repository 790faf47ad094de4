const CHART = { width: 540, height: 230, left: 46, right: 522, top: 18, bottom: 190 };
const compact = value => new Intl.NumberFormat('en-US', { notation: 'compact' }).format(value);

// An empty chart with a logarithmic y axis, since a recompiled proof is often a thousandth of its input.
function chart(section, series, xTitle) {
  const largest = series.reduce((most, { values }) => Math.max(most, ...values), 1);
  const decades = Math.max(1, Math.ceil(Math.log10(largest)));
  const y = value => value <= 0 ? CHART.bottom
    : CHART.bottom - (CHART.bottom - CHART.top) * Math.max(0.02, Math.log10(value) + 0.4) / (decades + 0.4);
  const picture = svg('svg', { viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: 'img', 'aria-label': section.querySelector('h2').textContent },
    svg('path', { class: 'grid', d: `M${CHART.left} ${CHART.bottom}H${CHART.right}` }),
    svg('text', { x: (CHART.left + CHART.right) / 2, y: CHART.height - 4, 'text-anchor': 'middle' }, xTitle));
  for (let decade = 0; decade <= decades; decade += Math.ceil(decades / 7)) {
    picture.append(
      svg('path', { class: 'grid', d: `M${CHART.left} ${y(10 ** decade)}H${CHART.right}` }),
      svg('text', { x: CHART.left - 6, y: y(10 ** decade) + 4, 'text-anchor': 'end' }, compact(10 ** decade)));
  }
  section.querySelector('.legend').append(...series.map(({ name }) => html('span', { class: name }, name)));
  section.append(picture);
  const xLabel = (x, text) => picture.append(svg('text', { x, y: CHART.bottom + 15, 'text-anchor': 'middle' }, text));
  return { picture, y, xLabel };
}

function drawHistogram(histograms, boundBits) {
  const series = Object.entries(histograms).map(([name, values]) => ({ name, values }));
  const used = Math.max(4, ...series.map(({ values }) => values.length));
  const boundAt = boundBits === null ? Infinity : Math.log2(boundBits) + 1;
  const buckets = boundAt < used + 6 ? Math.max(used, Math.floor(boundAt) + 1) : used;
  const { picture, y, xLabel } = chart(document.getElementById('histogram'), series, 'bits of one coefficient');
  const step = (CHART.right - CHART.left) / buckets, width = step * 0.8 / series.length;
  for (let bucket = 0; bucket < buckets; bucket++) {
    const most = 2 ** bucket, range = bucket < 2 ? most : `${count(most / 2 + 1)} to ${count(most)}`;
    if (buckets <= 15 || bucket % 2 === 0) xLabel(CHART.left + (bucket + 1) * step, most < 10000 ? String(most) : compact(most));
    series.forEach(({ name, values }, i) => {
      const value = values[bucket] ?? 0;
      picture.append(svg('rect',
        { class: `solid ${name}`, x: CHART.left + (bucket + 0.1) * step + i * width, width, y: y(value), height: CHART.bottom - y(value), rx: 1.5 },
        svg('title', {}, `${name}: ${plural(value, 'coefficient')} of ${range} bits`)));
    });
  }
  if (boundBits !== null) {
    const isInside = boundAt <= buckets, x = isInside ? CHART.left + boundAt * step : CHART.right;
    if (isInside) picture.append(svg('path', { class: 'dashed', d: `M${x} ${CHART.top - 4}V${CHART.bottom}` }));
    picture.append(svg('text', { x, y: 10, 'text-anchor': 'end' }, `bound: ${count(boundBits)} bits${isInside ? '' : ' →'}`));
  }
}

function drawDepths(trees) {
  const levels = Math.max(...trees.map(tree => tree.height)) + 1;
  const group = Math.ceil(levels / 160), points = Math.ceil(levels / group);
  const series = trees.map(tree => {
    const sums = new Array(Math.floor(tree.height / group) + 1).fill(0);
    for (let node = 0; node < tree.length; node++) sums[Math.floor(tree.depth[node] / group)] += tree.stored[node];
    return { name: tree.name, values: sums.map((sum, i) => sum / Math.min(group, tree.height + 1 - i * group)) };
  });
  const { picture, y, xLabel } = chart(document.getElementById('depths'), series, group > 1 ? `depth (mean of ${count(group)} levels)` : 'depth');
  const x = depth => CHART.left + (CHART.right - CHART.left) * (depth / group + 0.5) / points;
  const unit = 10 ** Math.floor(Math.log10(Math.max(1, levels / 8)));
  const tick = [1, 2, 5, 10].map(factor => factor * unit).find(step => levels / step <= 8);
  for (let depth = 0; depth < levels; depth += tick) xLabel(Math.min(x(depth), CHART.right), compact(depth));
  for (const { name, values } of series) {
    picture.append(
      svg('polyline', { class: `curve ${name}`, points: values.map((value, i) => `${x(i * group)},${y(value)}`).join(' ') }),
      ...values.map((value, i) => svg('circle', { class: `solid ${name}`, cx: x(i * group), cy: y(value), r: points > 50 && values.length > 1 ? 1 : 3 },
        svg('title', {}, `${name}: ${count(Math.round(value))} bits at depth ${count(i * group)}`))));
  }
}
