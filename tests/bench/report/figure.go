package report

import (
	"bytes"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Figure is a grid of panels that share one legend. Times are drawn on a logarithmic axis.
type Figure struct {
	Caption string
	LogX    bool
	panels  []*Panel
	series  []string
}

// A Panel is one plot of a figure.
type Panel struct {
	figure                *Figure
	title, xLabel, yLabel string
	points                map[string]plotter.XYs
}

// Panel adds a panel to the figure.
func (f *Figure) Panel(title, xLabel, yLabel string) *Panel {
	p := &Panel{f, title, xLabel, yLabel, map[string]plotter.XYs{}}
	f.panels = append(f.panels, p)
	return p
}

// Add extends a series by one point. A time too short for its clock has no logarithm and is left out.
func (p *Panel) Add(series string, x, y float64) {
	if !slices.Contains(p.figure.series, series) {
		p.figure.series = append(p.figure.series, series)
	}
	if y > 0 {
		p.points[series] = append(p.points[series], plotter.XY{X: x, Y: y})
	}
}

const (
	panelWidth  = 320 * vg.Length(1)
	panelHeight = 240 * vg.Length(1)
	legendWidth = 150 * vg.Length(1)
	margin      = 12 * vg.Length(1)
)

func init() { plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"} }

func (f *Figure) svg() ([]byte, error) {
	tiles := draw.Tiles{Cols: min(2, len(f.panels)), Rows: (len(f.panels) + 1) / 2,
		PadX: margin, PadY: margin, PadLeft: margin, PadRight: margin, PadTop: margin, PadBottom: margin}
	width := vg.Length(tiles.Cols) * panelWidth
	image := vgsvg.New(width+legendWidth, vg.Length(tiles.Rows)*panelHeight)
	canvas := draw.New(image)
	canvas.SetColor(color.White) // readable on a dark page too
	canvas.Fill(canvas.Path())

	grid := draw.Crop(canvas, 0, -legendWidth, 0, 0)
	for i, panel := range f.panels {
		p, err := panel.plot()
		if err != nil {
			return nil, err
		}
		p.Draw(tiles.At(grid, i%2, i/2))
	}
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, 4
	legend.TextStyle.Font.Size = 10
	for i, name := range f.series {
		legend.Add(name, &plotter.Scatter{GlyphStyle: glyph(i)})
	}
	legend.Draw(draw.Crop(canvas, width, 0, 0, -2*margin))

	var b bytes.Buffer
	_, err := image.WriteTo(&b)
	return b.Bytes(), err
}

func (panel *Panel) plot() (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = panel.title, panel.xLabel, panel.yLabel
	p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = 10, 10
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	for i, name := range panel.figure.series {
		if len(panel.points[name]) == 0 {
			continue
		}
		line, points, err := plotter.NewLinePoints(panel.points[name])
		if err != nil {
			return nil, err
		}
		points.GlyphStyle = glyph(i)
		line.Color = points.Color
		p.Add(line, points)
	}
	logarithmic(&p.Y)
	if panel.figure.LogX {
		logarithmic(&p.X)
	} else {
		pad(&p.X)
	}
	return p, nil
}

// glyph tells series apart by shape as well as colour (Okabe and Ito's palette).
func glyph(i int) draw.GlyphStyle {
	colors := []color.RGBA{{213, 94, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
		{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}, {130, 130, 130, 255}}
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{},
		draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}}
	return draw.GlyphStyle{Color: colors[i%len(colors)], Shape: shapes[i%len(shapes)], Radius: 3.2}
}
