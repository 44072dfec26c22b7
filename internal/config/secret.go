package config

import (
	"fmt"
	"os"
	"strings"
)

// The environment variables that hold a secret for which no file is named.
const (
	PasswordVariable     = "XLSCHED_SMTP_PASSWORD" //nolint:gosec // a variable's name, not its value
	ClientSecretVariable = "XLSCHED_CLIENT_SECRET" //nolint:gosec // a variable's name, not its value
)

// Password is read anew at each use, so that a changed one needs no restart.
func (m *Mail) Password() (string, error) {
	return secret(m.PasswordFile, "mail.password_file", PasswordVariable)
}

// ClientSecret is read anew at each use, so that a changed one needs no restart.
func (o OAuth2) ClientSecret() (string, error) {
	return secret(o.ClientSecretFile, "mail.oauth2.client_secret_file", ClientSecretVariable)
}

func secret(file, key, variable string) (string, error) {
	if file == "" {
		if value := os.Getenv(variable); value != "" {
			return value, nil
		}
		return "", fmt.Errorf("neither %s nor the environment variable %s is set", key, variable)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return "", fmt.Errorf("%s cannot be read: %w", key, err)
	}
	value := strings.TrimRight(string(asUTF8(data)), "\r\n")
	if value == "" {
		return "", fmt.Errorf("%s (%s) is empty", key, file)
	}
	return value, nil
}
