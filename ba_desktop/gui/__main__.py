from ba_desktop.gui.app import main

if __name__ == "__main__":
    main()
