package limit

import "context"

type progressKey struct{}

// WithProgress returns a context in which long work tells report how far it
// has come, in a few words such as "length 9". Several goroutines may call it.
func WithProgress(ctx context.Context, report func(status string)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Progress passes status to the function given to WithProgress, if any.
func Progress(ctx context.Context, status string) {
	if report, ok := ctx.Value(progressKey{}).(func(string)); ok {
		report(status)
	}
}
