package grammar

import "strconv"

// Labels returns a distinct name for each document, for results and extraction.
//
// A name that occurs once is its own label. A repeated name becomes SOURCE/NAME
// where its sources differ, and gets #1, #2... in text order where that is not
// enough. Numbers that would give another document's label are skipped.
func Labels(docs []Document) []string {
	labels, repeated := qualify(docs)
	if len(repeated) == 0 {
		return labels
	}
	wanted := make(map[string]int, len(docs))
	for _, label := range labels {
		wanted[label]++
	}
	last := make(map[string]int)
	for _, i := range repeated {
		base := labels[i]
		// Two bases cannot give one label, since the number follows the last '#'.
		for taken := wanted[base] > 1; taken; taken = wanted[labels[i]] > 0 {
			last[base]++
			labels[i] = base + "#" + strconv.Itoa(last[base])
		}
	}
	return labels
}

// qualify returns each name, after its source if that tells it from a namesake,
// and which documents have namesakes.
func qualify(docs []Document) (labels []string, repeated []int) {
	type namesakes struct {
		count  int
		source string // of the latest
		varied bool   // do their sources differ?
	}
	names := make(map[string]namesakes, len(docs))
	for _, d := range docs {
		n := names[d.Name]
		names[d.Name] = namesakes{n.count + 1, d.Source, n.varied || n.count > 0 && n.source != d.Source}
	}
	labels = make([]string, len(docs))
	for i, d := range docs {
		n := names[d.Name]
		labels[i] = d.Name
		if n.varied && d.Source != "" {
			labels[i] = d.Source + "/" + d.Name
		}
		if n.count > 1 {
			repeated = append(repeated, i)
		}
	}
	return labels, repeated
}
