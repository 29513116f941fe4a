import sys

from hubline.cli import main

sys.exit(main())
