//go:build !amd64 || purego

package packed

func (s *split) run() (low int) { return s.runPortably() }
