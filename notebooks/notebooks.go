// Package notebooks holds the tutorials and their data, so that they ship inside the program.
package notebooks

import "embed"

// Files has the notebooks and the files that they load, all in one folder.
//
//go:embed *.ipynb *.csv
var Files embed.FS
