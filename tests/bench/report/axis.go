package report

import (
	"math"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/plot"
)

// narrowest is the least ratio between the ends of an axis. A closer view would make noise look like a trend.
const narrowest = 4

// logarithmic rescales an axis that already covers its data, and leaves room around the points.
func logarithmic(axis *plot.Axis) {
	if axis.Min > axis.Max { // no data
		axis.Min, axis.Max = 1, 1
	}
	span := axis.Max / axis.Min
	room := max(math.Sqrt(narrowest/span), math.Pow(span, 0.05))
	axis.Min, axis.Max = axis.Min/room, axis.Max*room
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
}

func pad(axis *plot.Axis) {
	room := (axis.Max - axis.Min) / 25
	axis.Min, axis.Max = axis.Min-room, axis.Max+room
}

// logTicks takes the sparsest round values that put three labels on the axis. The library's own
// marks only powers of ten, which leaves a narrow range with no label at all.
func logTicks(low, high float64) (ticks []plot.Tick) {
	for _, steps := range [][]float64{{1}, {1, 3}, {1, 2, 5}, {1, 1.5, 2, 3, 5, 7}} {
		ticks = nil
		for e := math.Floor(math.Log10(low)); math.Pow(10, e) <= high; e++ {
			for _, step := range steps {
				if v := step * math.Pow(10, e); low <= v && v <= high {
					ticks = append(ticks, plot.Tick{Value: v, Label: humanize.Ftoa(v)})
				}
			}
		}
		if len(ticks) >= 3 {
			break
		}
	}
	return ticks
}
