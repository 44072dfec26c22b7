package mail

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	gomail "github.com/wneessen/go-mail"

	"xlsched/internal/config"
)

// Message is the letter as it goes to a mail server.
func (l *Letter) Message(from string, load Load) ([]byte, error) {
	// The header keeps out-of-office replies from coming back.
	return l.encode(from, load, "Auto-Submitted", "auto-generated")
}

// Draft is the letter as an .eml file that Outlook opens ready to send. With
// no sender, Outlook puts in its user.
func (l *Letter) Draft(from string) ([]byte, error) {
	return l.encode(from, Whole, "X-Unsent", "1")
}

// DraftPath is where the draft about a result is kept.
func DraftPath(resultPath string) string {
	return strings.TrimSuffix(resultPath, filepath.Ext(resultPath)) + ".eml"
}

func (l *Letter) encode(from string, load Load, header gomail.Header, value string) ([]byte, error) {
	message := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	message.SetGenHeader(header, value)
	if err := l.setHeaders(message, from); err != nil {
		return nil, err
	}
	if err := l.setParts(message, load); err != nil {
		return nil, err
	}
	var encoded bytes.Buffer
	if _, err := message.WriteTo(&encoded); err != nil {
		return nil, fmt.Errorf("encode the message: %w", err)
	}
	return encoded.Bytes(), nil
}

func (l *Letter) setHeaders(message *gomail.Msg, from string) error {
	if from != "" {
		sender, err := config.ParseAddress(from)
		if err != nil {
			return err
		}
		message.FromMailAddress(sender)
	}
	for _, to := range l.To {
		recipient, err := config.ParseAddress(to)
		if err != nil {
			return err
		}
		message.AddToMailAddress(recipient)
	}
	message.Subject(l.Subject())
	message.SetMessageIDWithValue(l.ID)
	message.SetDateWithValue(l.Date)
	return nil
}

func (l *Letter) setParts(message *gomail.Msg, load Load) error {
	html, err := l.html(load)
	if err != nil {
		return err
	}
	message.SetBodyString(gomail.TypeTextPlain, l.text(load))
	message.AddAlternativeString(gomail.TypeTextHTML, html)
	if len(l.Gantt) > 0 && load != WordsOnly {
		message.EmbedReadSeeker("gantt.png", bytes.NewReader(l.Gantt),
			gomail.WithFileContentID("<"+ganttID+">"), gomail.WithFileContentType("image/png"))
	}
	if l.FileName != "" && load == Whole {
		// Phones choose the app by this type, and few computers have it on record.
		kind := gomail.ContentType("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
		extension := filepath.Ext(l.FileName)
		if strings.EqualFold(extension, ".xlsm") {
			kind = "application/vnd.ms-excel.sheet.macroEnabled.12"
		}
		name := oneLine(strings.TrimSuffix(l.FileName, extension), 60) + extension
		message.AttachReadSeeker(name, bytes.NewReader(l.File), gomail.WithFileContentType(kind))
	}
	return nil
}

// oneLine makes a user's text fit a header, in at most so many letters.
func oneLine(text string, most int) string {
	letters := []rune(strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " "))
	if len(letters) > most {
		letters = append(letters[:most-1], '…')
	}
	// A reader would decode what looks like an encoded word. An invisible
	// character has the whole text encoded, so that it shows as it was typed.
	return strings.ReplaceAll(string(letters), "=?", "=\u200b?")
}
