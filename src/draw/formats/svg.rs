//! SVG.

use crate::draw::figure::Point;
use crate::draw::ink::BLACK;
use crate::draw::scene::{Align, Label, Line, Marker, Scene};

pub const FONT: &str = "font-family=\"Helvetica, Arial, sans-serif\"";

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn points(corners: &[Point]) -> String {
    corners.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

fn line(line: &Line) -> String {
    let (colour, dashes) = (
        line.stroke.colour.rgb,
        if line.stroke.is_dashed { " stroke-dasharray=\"5 4\"" } else { "" },
    );
    let head = line
        .arrowhead()
        .map(|head| format!("<polygon points=\"{}\" fill=\"#{colour:06x}\"/>", points(&head)));
    format!(
        "<path d=\"M{}\" stroke=\"#{colour:06x}\" stroke-width=\"{:.1}\"{dashes}/>{}",
        points(&line.ends),
        line.width(),
        head.unwrap_or_default()
    )
}

fn marker(marker: &Marker) -> String {
    let colour = marker.mark.colour.rgb;
    let paint = match marker.mark.is_hollow {
        true => format!(
            "fill=\"#fff\" stroke=\"#{colour:06x}\" stroke-width=\"{:.1}\"",
            marker.outline_width()
        ),
        false => format!("fill=\"#{colour:06x}\""),
    };
    let (tag, place) = match marker.corners() {
        Some(corners) => ("polygon", format!("points=\"{}\"", points(&corners))),
        None => (
            "circle",
            format!(
                "cx=\"{:.1}\" cy=\"{:.1}\" r=\"{:.1}\"",
                marker.at[0], marker.at[1], marker.radius
            ),
        ),
    };
    match &*marker.name {
        "" => format!("<{tag} {place} {paint}/>"),
        name => format!("<{tag} {place} {paint}><title>{}</title></{tag}>", escaped(name)),
    }
}

fn label(Label { at: [x, y], text, size, align }: &Label) -> String {
    let anchor = match align {
        Align::Start => "",
        Align::Middle => " text-anchor=\"middle\"",
        Align::End => " text-anchor=\"end\"",
    };
    format!(
        "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"{size}\" fill=\"#{:06x}\"{anchor}>{}</text>",
        y + 0.35 * size,
        BLACK.rgb,
        escaped(text)
    )
}

/// The elements of the picture, from the back to the front.
pub fn elements(scene: &Scene) -> impl Iterator<Item = String> {
    scene
        .lines
        .iter()
        .map(line)
        .chain(scene.markers.iter().map(marker))
        .chain(scene.labels.iter().map(label))
}

pub fn document(scene: &Scene) -> String {
    let ([width, height], title) = (scene.size, escaped(&scene.title));
    let head = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" {FONT}>\n<title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    elements(scene).fold(head, |text, element| text + &element + "\n") + "</svg>\n"
}
