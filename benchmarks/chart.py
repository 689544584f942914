"""Draws the ratios as a bar chart, in SVG."""

from pathlib import Path

LEFT, UNIT, ROW, LIMIT = 140, 240, 22, 2.0


def write_chart(path: Path, rows: list[tuple[str, float, float]]) -> None:
    """Each row is a name, the port's time over the JDK's, and the target for that."""
    height = ROW * len(rows) + 60
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="680" height="{height}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>',
             f'<text x="{LEFT}" y="18">Time of the port ÷ JDK 17. A tick is the target.</text>',
             f'<path d="M{LEFT + UNIT} 28V{height - 24}" stroke="#999"/>',
             f'<text x="{LEFT + UNIT}" y="{height - 8}" text-anchor="middle">JDK</text>']
    for index, (name, ratio, target) in enumerate(rows):
        top = 32 + ROW * index
        width = round(min(ratio, LIMIT) * UNIT)
        tick = round(LEFT + target * UNIT)
        colour = "#2a7ab0" if ratio <= target else "#d9822b"
        parts += [f'<text x="{LEFT - 8}" y="{top + 13}" text-anchor="end">{name}</text>',
                  f'<rect x="{LEFT}" y="{top}" width="{width}" height="16" fill="{colour}"/>',
                  f'<path d="M{tick} {top - 1}v18" stroke="black" stroke-width="2"/>',
                  f'<text x="{LEFT + LIMIT * UNIT + 8:.0f}" y="{top + 13}">{ratio:.2f}</text>']
    path.write_text("\n".join(parts) + "\n</svg>\n", encoding="utf-8")
