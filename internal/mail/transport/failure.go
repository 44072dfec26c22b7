package transport

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"strings"
	"unicode"

	"xlsched/internal/config"
)

// Failure is why a mail did not get through.
type Failure struct {
	Text    string // the cause and the next step, as sentences
	Lasting bool   // the server said no for good, and another try is pointless
	General bool   // any other mail would meet it too

	tooLarge bool
}

// step is how far the exchange had come.
type step int

const (
	atConnection step = iota
	atLogin
	atSender
	atRecipient
	atMessage
)

// unready is a fault in our own settings. Nobody has refused the mail, so it waits for the mend.
func unready(err error) *Failure {
	return &Failure{General: true, Text: "The mail settings need mending: " + err.Error() + "."}
}

// without blanks out secrets that a server has quoted back.
func (f *Failure) without(secrets ...string) *Failure {
	for _, secret := range secrets {
		if secret != "" {
			f.Text = strings.ReplaceAll(f.Text, secret, "***")
		}
	}
	return f
}

func explain(settings *config.Mail, at step, err error) *Failure {
	reply, ok := errors.AsType[*textproto.Error](err)
	if !ok {
		return &Failure{General: true, Text: connectionTrouble(settings, at, err)}
	}
	said := fmt.Sprintf("%d %s", reply.Code, tidy(reply.Msg))
	what := [...]string{"the connection", "the login", "the sender", "the address", "the message"}[at]
	f := &Failure{Lasting: reply.Code >= 500, General: at <= atSender || reply.Code == 421}
	if !f.Lasting {
		f.Text = fmt.Sprintf("%s put off %s for now (%s).", settings.Host, what, said)
		return f
	}
	f.tooLarge = at == atMessage && (reply.Code == 552 || strings.Contains(said, "5.3.4") || strings.Contains(said, "5.2.3"))
	f.Text = strings.TrimSpace(fmt.Sprintf("%s refused %s (%s). %s", settings.Host, what, said, remedy(settings, at, said)))
	return f
}

func remedy(settings *config.Mail, at step, said string) string {
	has := func(code string) bool { return strings.Contains(said, code+" ") }
	switch {
	case has("5.7.30"), has("5.7.139") && !settings.OAuth2.Used():
		return "Microsoft 365 no longer takes a password here: set up [mail.oauth2] in the config."
	case has("5.7.139"):
		return "Turn on Authenticated SMTP for this mailbox."
	case at == atLogin && settings.OAuth2.Used():
		return "The application needs the permission SMTP.SendAsApp and access to the mailbox " + settings.Username + "."
	case at == atLogin:
		return "Check mail.username and the password."
	case settings.Security == config.None && strings.Contains(strings.ToUpper(said), "STARTTLS"):
		return `Set mail.security = "starttls".`
	case settings.Username == "" && (strings.HasPrefix(said, "530") || has("5.7.57") || has("5.7.0")):
		return "The server wants a login: set mail.username and a password, or [mail.oauth2]."
	case at == atSender, has("5.7.60"):
		return "Check that this login may send as mail.from."
	case at == atRecipient:
		return "Check its spelling, and that this server may pass mail on to it."
	}
	return ""
}

func connectionTrouble(settings *config.Mail, at step, err error) string {
	server := Server(settings)
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Sprintf("The certificate of %s is not trusted (%v). Give mail.host as the certificate spells it; "+
			"if your company issued it, name the authority's certificate in mail.ca_file.", server, bad.Err)
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return fmt.Sprintf(`%s does not begin with TLS. Try mail.security = "starttls", or port 465.`, server)
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Sprintf("The name %s could not be looked up. Check mail.host and the network.", settings.Host)
	}
	network, ok := errors.AsType[*net.OpError](err)
	switch {
	case errors.Is(err, errNoStartTLS):
		return fmt.Sprintf(`%s does not offer STARTTLS, so nothing was sent. Try port 587; `+
			`for a relay in your own network that needs no login, set mail.security = "none".`, server)
	case ok && network.Op == "dial":
		return fmt.Sprintf("%s cannot be reached (%v). Check mail.host, mail.port and the firewall.", server, network.Err)
	case ok && network.Timeout() && at == atConnection && settings.Security != config.TLS:
		return fmt.Sprintf(`%s said nothing for %v. If this port expects TLS from the start, set mail.security = "tls".`,
			server, settings.Timeout)
	case ok && network.Timeout():
		return fmt.Sprintf("%s said nothing for %v.", server, settings.Timeout)
	}
	return fmt.Sprintf("The connection to %s broke (%s).", server, tidy(err.Error()))
}

// tidy makes one line of what a server said.
func tidy(said string) string {
	return strings.Join(strings.FieldsFunc(said, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
