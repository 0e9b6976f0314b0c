package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestKitsAndACheckpointOfAVersion2ShopResume(t *testing.T) {
	t.Parallel()
	kits, url := t.TempDir(), freeURL()
	must(t, os.CopyFS(kits, os.DirFS("testdata/version2-kits")))
	parley(t, "broker", filepath.Join(kits, "broker"), "--listen", strings.TrimPrefix(url, "tls://"))
	for _, kit := range value(filepath.Glob(filepath.Join(kits, "consumers", "*"))) {
		parley(t, "consumer", kit, "--broker-url", url)
	}
	shop, out := filepath.Join(kits, "jobshop"), filepath.Join(kits, "out-ladder")
	parley(t, "jobshop", shop, "--broker-url", url, "--out", out, "--rounds", "1500", "--batch", "16").
		exits(0, "resuming", `"stage":"climbing"`)
	parley(t, "verify", shop, out, "--keys", shop).exits(0)
}
