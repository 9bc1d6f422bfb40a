from fishsim.cli import main

main()
