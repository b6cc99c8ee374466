// Code generated from JSON.g4 by ANTLR 4.13.1. DO NOT EDIT.

package antlrjson

import (
	"fmt"
	"github.com/antlr4-go/antlr/v4"
	"sync"
	"unicode"
)

// Suppress unused import error
var _ = fmt.Printf
var _ = sync.Once{}
var _ = unicode.IsLetter

type JSONLexer struct {
	*antlr.BaseLexer
	channelNames []string
	modeNames    []string
	// TODO: EOF string
}

var JSONLexerLexerStaticData struct {
	once                   sync.Once
	serializedATN          []int32
	ChannelNames           []string
	ModeNames              []string
	LiteralNames           []string
	SymbolicNames          []string
	RuleNames              []string
	PredictionContextCache *antlr.PredictionContextCache
	atn                    *antlr.ATN
	decisionToDFA          []*antlr.DFA
}

func jsonlexerLexerInit() {
	staticData := &JSONLexerLexerStaticData
	staticData.ChannelNames = []string{
		"DEFAULT_TOKEN_CHANNEL", "HIDDEN",
	}
	staticData.ModeNames = []string{
		"DEFAULT_MODE",
	}
	staticData.LiteralNames = []string{
		"", "'true'", "'false'", "'null'", "'{'", "','", "'}'", "':'", "'['",
		"']'",
	}
	staticData.SymbolicNames = []string{
		"", "", "", "", "", "", "", "", "", "", "STRING", "NUMBER", "SPACE",
	}
	staticData.RuleNames = []string{
		"T__0", "T__1", "T__2", "T__3", "T__4", "T__5", "T__6", "T__7", "T__8",
		"STRING", "NUMBER", "SPACE", "HEX",
	}
	staticData.PredictionContextCache = antlr.NewPredictionContextCache()
	staticData.serializedATN = []int32{
		4, 0, 12, 115, 6, -1, 2, 0, 7, 0, 2, 1, 7, 1, 2, 2, 7, 2, 2, 3, 7, 3, 2,
		4, 7, 4, 2, 5, 7, 5, 2, 6, 7, 6, 2, 7, 7, 7, 2, 8, 7, 8, 2, 9, 7, 9, 2,
		10, 7, 10, 2, 11, 7, 11, 2, 12, 7, 12, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1,
		1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 3, 1,
		3, 1, 4, 1, 4, 1, 5, 1, 5, 1, 6, 1, 6, 1, 7, 1, 7, 1, 8, 1, 8, 1, 9, 1,
		9, 1, 9, 1, 9, 1, 9, 1, 9, 1, 9, 1, 9, 1, 9, 1, 9, 1, 9, 1, 9, 5, 9, 68,
		8, 9, 10, 9, 12, 9, 71, 9, 9, 1, 9, 1, 9, 1, 10, 3, 10, 76, 8, 10, 1, 10,
		1, 10, 1, 10, 5, 10, 81, 8, 10, 10, 10, 12, 10, 84, 9, 10, 3, 10, 86, 8,
		10, 1, 10, 1, 10, 4, 10, 90, 8, 10, 11, 10, 12, 10, 91, 3, 10, 94, 8, 10,
		1, 10, 1, 10, 3, 10, 98, 8, 10, 1, 10, 4, 10, 101, 8, 10, 11, 10, 12, 10,
		102, 3, 10, 105, 8, 10, 1, 11, 4, 11, 108, 8, 11, 11, 11, 12, 11, 109,
		1, 11, 1, 11, 1, 12, 1, 12, 0, 0, 13, 1, 1, 3, 2, 5, 3, 7, 4, 9, 5, 11,
		6, 13, 7, 15, 8, 17, 9, 19, 10, 21, 11, 23, 12, 25, 0, 1, 0, 8, 3, 0, 0,
		31, 34, 34, 92, 92, 8, 0, 34, 34, 47, 47, 92, 92, 98, 98, 102, 102, 110,
		110, 114, 114, 116, 116, 1, 0, 49, 57, 1, 0, 48, 57, 2, 0, 69, 69, 101,
		101, 2, 0, 43, 43, 45, 45, 3, 0, 9, 10, 13, 13, 32, 32, 3, 0, 48, 57, 65,
		70, 97, 102, 125, 0, 1, 1, 0, 0, 0, 0, 3, 1, 0, 0, 0, 0, 5, 1, 0, 0, 0,
		0, 7, 1, 0, 0, 0, 0, 9, 1, 0, 0, 0, 0, 11, 1, 0, 0, 0, 0, 13, 1, 0, 0,
		0, 0, 15, 1, 0, 0, 0, 0, 17, 1, 0, 0, 0, 0, 19, 1, 0, 0, 0, 0, 21, 1, 0,
		0, 0, 0, 23, 1, 0, 0, 0, 1, 27, 1, 0, 0, 0, 3, 32, 1, 0, 0, 0, 5, 38, 1,
		0, 0, 0, 7, 43, 1, 0, 0, 0, 9, 45, 1, 0, 0, 0, 11, 47, 1, 0, 0, 0, 13,
		49, 1, 0, 0, 0, 15, 51, 1, 0, 0, 0, 17, 53, 1, 0, 0, 0, 19, 55, 1, 0, 0,
		0, 21, 75, 1, 0, 0, 0, 23, 107, 1, 0, 0, 0, 25, 113, 1, 0, 0, 0, 27, 28,
		5, 116, 0, 0, 28, 29, 5, 114, 0, 0, 29, 30, 5, 117, 0, 0, 30, 31, 5, 101,
		0, 0, 31, 2, 1, 0, 0, 0, 32, 33, 5, 102, 0, 0, 33, 34, 5, 97, 0, 0, 34,
		35, 5, 108, 0, 0, 35, 36, 5, 115, 0, 0, 36, 37, 5, 101, 0, 0, 37, 4, 1,
		0, 0, 0, 38, 39, 5, 110, 0, 0, 39, 40, 5, 117, 0, 0, 40, 41, 5, 108, 0,
		0, 41, 42, 5, 108, 0, 0, 42, 6, 1, 0, 0, 0, 43, 44, 5, 123, 0, 0, 44, 8,
		1, 0, 0, 0, 45, 46, 5, 44, 0, 0, 46, 10, 1, 0, 0, 0, 47, 48, 5, 125, 0,
		0, 48, 12, 1, 0, 0, 0, 49, 50, 5, 58, 0, 0, 50, 14, 1, 0, 0, 0, 51, 52,
		5, 91, 0, 0, 52, 16, 1, 0, 0, 0, 53, 54, 5, 93, 0, 0, 54, 18, 1, 0, 0,
		0, 55, 69, 5, 34, 0, 0, 56, 68, 8, 0, 0, 0, 57, 58, 5, 92, 0, 0, 58, 68,
		7, 1, 0, 0, 59, 60, 5, 92, 0, 0, 60, 61, 5, 117, 0, 0, 61, 62, 1, 0, 0,
		0, 62, 63, 3, 25, 12, 0, 63, 64, 3, 25, 12, 0, 64, 65, 3, 25, 12, 0, 65,
		66, 3, 25, 12, 0, 66, 68, 1, 0, 0, 0, 67, 56, 1, 0, 0, 0, 67, 57, 1, 0,
		0, 0, 67, 59, 1, 0, 0, 0, 68, 71, 1, 0, 0, 0, 69, 67, 1, 0, 0, 0, 69, 70,
		1, 0, 0, 0, 70, 72, 1, 0, 0, 0, 71, 69, 1, 0, 0, 0, 72, 73, 5, 34, 0, 0,
		73, 20, 1, 0, 0, 0, 74, 76, 5, 45, 0, 0, 75, 74, 1, 0, 0, 0, 75, 76, 1,
		0, 0, 0, 76, 85, 1, 0, 0, 0, 77, 86, 5, 48, 0, 0, 78, 82, 7, 2, 0, 0, 79,
		81, 7, 3, 0, 0, 80, 79, 1, 0, 0, 0, 81, 84, 1, 0, 0, 0, 82, 80, 1, 0, 0,
		0, 82, 83, 1, 0, 0, 0, 83, 86, 1, 0, 0, 0, 84, 82, 1, 0, 0, 0, 85, 77,
		1, 0, 0, 0, 85, 78, 1, 0, 0, 0, 86, 93, 1, 0, 0, 0, 87, 89, 5, 46, 0, 0,
		88, 90, 7, 3, 0, 0, 89, 88, 1, 0, 0, 0, 90, 91, 1, 0, 0, 0, 91, 89, 1,
		0, 0, 0, 91, 92, 1, 0, 0, 0, 92, 94, 1, 0, 0, 0, 93, 87, 1, 0, 0, 0, 93,
		94, 1, 0, 0, 0, 94, 104, 1, 0, 0, 0, 95, 97, 7, 4, 0, 0, 96, 98, 7, 5,
		0, 0, 97, 96, 1, 0, 0, 0, 97, 98, 1, 0, 0, 0, 98, 100, 1, 0, 0, 0, 99,
		101, 7, 3, 0, 0, 100, 99, 1, 0, 0, 0, 101, 102, 1, 0, 0, 0, 102, 100, 1,
		0, 0, 0, 102, 103, 1, 0, 0, 0, 103, 105, 1, 0, 0, 0, 104, 95, 1, 0, 0,
		0, 104, 105, 1, 0, 0, 0, 105, 22, 1, 0, 0, 0, 106, 108, 7, 6, 0, 0, 107,
		106, 1, 0, 0, 0, 108, 109, 1, 0, 0, 0, 109, 107, 1, 0, 0, 0, 109, 110,
		1, 0, 0, 0, 110, 111, 1, 0, 0, 0, 111, 112, 6, 11, 0, 0, 112, 24, 1, 0,
		0, 0, 113, 114, 7, 7, 0, 0, 114, 26, 1, 0, 0, 0, 12, 0, 67, 69, 75, 82,
		85, 91, 93, 97, 102, 104, 109, 1, 6, 0, 0,
	}
	deserializer := antlr.NewATNDeserializer(nil)
	staticData.atn = deserializer.Deserialize(staticData.serializedATN)
	atn := staticData.atn
	staticData.decisionToDFA = make([]*antlr.DFA, len(atn.DecisionToState))
	decisionToDFA := staticData.decisionToDFA
	for index, state := range atn.DecisionToState {
		decisionToDFA[index] = antlr.NewDFA(state, index)
	}
}

// JSONLexerInit initializes any static state used to implement JSONLexer. By default the
// static state used to implement the lexer is lazily initialized during the first call to
// NewJSONLexer(). You can call this function if you wish to initialize the static state ahead
// of time.
func JSONLexerInit() {
	staticData := &JSONLexerLexerStaticData
	staticData.once.Do(jsonlexerLexerInit)
}

// NewJSONLexer produces a new lexer instance for the optional input antlr.CharStream.
func NewJSONLexer(input antlr.CharStream) *JSONLexer {
	JSONLexerInit()
	l := new(JSONLexer)
	l.BaseLexer = antlr.NewBaseLexer(input)
	staticData := &JSONLexerLexerStaticData
	l.Interpreter = antlr.NewLexerATNSimulator(l, staticData.atn, staticData.decisionToDFA, staticData.PredictionContextCache)
	l.channelNames = staticData.ChannelNames
	l.modeNames = staticData.ModeNames
	l.RuleNames = staticData.RuleNames
	l.LiteralNames = staticData.LiteralNames
	l.SymbolicNames = staticData.SymbolicNames
	l.GrammarFileName = "JSON.g4"
	// TODO: l.EOF = antlr.TokenEOF

	return l
}

// JSONLexer tokens.
const (
	JSONLexerT__0   = 1
	JSONLexerT__1   = 2
	JSONLexerT__2   = 3
	JSONLexerT__3   = 4
	JSONLexerT__4   = 5
	JSONLexerT__5   = 6
	JSONLexerT__6   = 7
	JSONLexerT__7   = 8
	JSONLexerT__8   = 9
	JSONLexerSTRING = 10
	JSONLexerNUMBER = 11
	JSONLexerSPACE  = 12
)
