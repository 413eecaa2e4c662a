// The wording of numbers.

const number = value => value.toLocaleString("en-US");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const dimensions = ([width, height, depth]) => `${width} × ${height}${depth > 1 ? ` × ${depth}` : ""}`;
const clock = micros => new Date(micros / 1000).toLocaleString("sv");

function bytes(size) {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  let unit = 0;
  for (; size >= 1024 && unit < units.length - 1; unit++) size /= 1024;
  return `${Number(size.toFixed(size < 10 ? 2 : 1))} ${units[unit]}`;
}

// Only none is 0% and only all is 100%.
function percent(part, whole) {
  if (part === 0 || part === whole) return part === 0 ? "0%" : "100%";
  const value = 100 * part / whole;
  if (value > 100) return value < 100.5 || whole === 0 ? ">100%" : `${number(Math.round(value))}%`;
  return value < 0.1 ? "<0.1%" : value > 99.9 ? ">99.9%" : `${Number(value.toFixed(1))}%`;
}

function duration(micros) {
  const [value, unit] = micros < 1e6 ? [micros / 1e3, "ms"] : [micros / 1e6, "s"];
  return `${Number(value.toFixed(3))} ${unit}`;
}
