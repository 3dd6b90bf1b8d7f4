export const STYLESHEET = `
:root { color-scheme: dark; background: #0c0e13; color: #e4e8f0; font: 15px/1.45 system-ui, sans-serif; print-color-adjust: exact; }
body { max-width: 1150px; margin: auto; padding: 24px; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 1.6rem; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 1.15rem; }
h3 { margin: 18px 0 4px; font-size: 1rem; font-weight: 400; }
p { margin: 2px 0 12px; }
p, small, .axis, .scale { color: #98a2b3; }
section { margin-top: 16px; padding: 16px 20px; border-radius: 10px; background: #151922; }
.name { font-weight: 600; overflow-wrap: anywhere; }
.name i { display: inline-block; width: 9px; height: 9px; margin-right: 6px; border-radius: 50%; }
.row { display: grid; grid-template-columns: 8em minmax(0, 1fr) 11em; gap: 12px; align-items: center; margin-top: 4px; break-inside: avoid; }
svg, img { display: block; width: 100%; height: 130px; border-radius: 4px; background: #10131a; }
.area { height: 48px; }
.ticks { height: 28px; }
.line { height: 80px; stroke: #cfe0ff; stroke-width: 2; stroke-linecap: round; }
.line path { vector-effect: non-scaling-stroke; }
ol { margin: 0; columns: 16em; }
.band { height: 18px; }
.axis { position: relative; height: 1.4em; font-size: 0.8rem; }
.axis span { position: absolute; translate: -50%; }
.scale { display: grid; align-content: space-between; height: 130px; font-size: 0.8rem; text-align: right; overflow: hidden; }
.scale.short { height: 80px; }
.markerRow { color: #ffc861; }
.markerRow span { translate: -0.4em; }
.ramp { display: inline-block; width: 70px; height: 8px; border-radius: 4px; }
`;
