package limit_test

import (
	"context"
	"errors"
	"fmt"

	"lookahead/engine/limit"
)

func ExampleError_Advising() {
	ctx := limit.Steps.Set(context.Background(), 10)
	err := limit.Steps.Check(ctx, "parsing", 11)
	fmt.Println(err)
	if exceeded, ok := errors.AsType[*limit.Error](err); ok {
		fmt.Println(exceeded.Advising("the flag -steps"))
	}
	// Output:
	// parsing needs more than 10 backtracking steps; raise the limit with limit.Steps.Set (max_steps)
	// parsing needs more than 10 backtracking steps; raise the limit with the flag -steps
}
