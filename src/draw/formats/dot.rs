//! Graphviz. Every node is pinned; without the `layout` line, Graphviz places them its own way.

use crate::draw::figure::Point;
use crate::draw::ink::Shape;
use crate::draw::scene::{Align, Scene, text_width};

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

fn pinned([x, y]: Point) -> String {
    format!("pos=\"{x:.1},{:.1}!\"", -y)
}

pub fn document(scene: &Scene) -> String {
    let mut text = "digraph picture {\n  layout=neato; inputscale=72; splines=false; outputorder=edgesfirst;\n  node [label=\"\", fixedsize=true, fontname=Helvetica];\n  edge [arrowsize=0.5];\n".to_owned();
    for (number, marker) in scene.markers.iter().enumerate() {
        let (shape, stretch) = match marker.mark.shape {
            Shape::Disc | Shape::Dot => ("circle", 2.0),
            Shape::Square | Shape::Shade(_) => ("square", 1.8),
            Shape::Diamond => ("diamond", 2.7),
            Shape::Triangle => ("triangle", 2.4),
        };
        let (colour, side) = (marker.mark.colour.rgb, stretch * marker.radius / 72.0);
        let fill = if marker.mark.is_hollow { 0xffffff } else { colour };
        text += &format!(
            "  v{number} [{}, shape={shape}, width={side:.3}, height={side:.3}, style=filled, color=\"#{colour:06x}\", fillcolor=\"#{fill:06x}\", tooltip={}];\n",
            pinned(marker.at),
            quoted(&marker.name)
        );
    }
    for (number, line) in scene.lines.iter().enumerate() {
        let [from, to] = [0, 1].map(|end| match line.joins {
            Some(markers) => format!("v{}", markers[end]),
            None => {
                text += &format!(
                    "  end{number}_{end} [{}, shape=point, width=0, style=invis];\n",
                    pinned(line.ends[end])
                );
                format!("end{number}_{end}")
            }
        });
        let style = if line.stroke.is_dashed { "dashed" } else { "solid" };
        let direction = if line.arrowhead().is_some() { "forward" } else { "none" };
        text += &format!(
            "  {from} -> {to} [color=\"#{:06x}\", penwidth={:.1}, style={style}, dir={direction}];\n",
            line.stroke.colour.rgb,
            line.width()
        );
    }
    for (number, label) in scene.labels.iter().enumerate() {
        let width = text_width(&label.text, label.size);
        let (shift, justify) = match label.align {
            Align::Start => (0.5, "\\l"),
            Align::Middle => (0.0, ""),
            Align::End => (-0.5, "\\r"),
        };
        let (at, mut quoted) = ([label.at[0] + shift * width, label.at[1]], quoted(&label.text));
        quoted.insert_str(quoted.len() - 1, justify);
        text += &format!(
            "  text{number} [{}, shape=plaintext, fixedsize=false, margin=0, width={:.3}, height=0, fontsize={}, label={quoted}];\n",
            pinned(at),
            width / 72.0,
            label.size
        );
    }
    text + "}\n"
}
